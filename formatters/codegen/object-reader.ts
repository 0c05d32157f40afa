// Mirrors ../object/object-reader.ts. `o` is what members are read into, `n` the number of values left or given,
// and `i` the index of the slot at hand, or -1 between slots.
import { roughHash } from '../../core/wire/key-cache';
import { within } from '../../core/error-path';
import { creationOf } from '../object/constructor';
import { findSlot } from '../object/entries-reader';
import type { Layout, Slot } from '../object/layout-types';
import { givenTwice, mayBeAbsent, mayStayUndefined, readNil, settleAbsent } from '../object/member-values';
import { isNullable } from '../plan';
import type { ObjectSubject } from '../subject';
import { emitMatchBytes, encodeKey } from './fixed-bytes';
import { CATCH_UP, emitCall, emitHeader, emitRead, READ_LOCALS } from './read-value';
import { emitEnter, emitFunction, type Source } from './source';
import { emitProperty } from './write-member';

/** Members seen are bits in small integers, which V8 does not box. */
const BITS_EACH = 30;

export function emitObjectReader(source: Source, { layout, creation, plain, properties }: ObjectSubject): string {
  const { factory, allowsIntKeyMap, isPartial } = layout.contract;
  const isMap = layout.contract.isMap || isPartial;
  source.expectValues(layout.slots.length);
  const { finish } = creation;
  const header = `r.readHeader('${isMap ? 'map' : 'array'}', ${source.constant(layout.contract)}.name)`;
  const steps = source.constant(layout.slots.map(({ step }) => step));
  const body = `${allowsIntKeyMap ? `if (r.peekType() ${isPartial ? '!==' : '==='} 'map') return ${source.constant(plain)}.deserialize(r, c);` : ''}
  ${emitEnter('r')}
  ${READ_LOCALS}, n, o, i = -1${isMap ? ', start = p' : ''}${layout.open ? ', others' : ''};
  ${emitHeader(isMap ? 0x80 : 0x90, header)}
  try {
    o = ${emitCreation(source, layout, creation)};
    ${layout.options.preserveReferences && !factory ? 'r.created(o);' : ''}
${isMap ? emitEntries(source, layout) : emitItems(source, layout)}
  } catch (error) { ${CATCH_UP} throw ${source.constant(within)}(error, ${steps}[i] ?? ''); }
  r.position = p; r.depth--;
  ${properties?.isFinished ? `${emitOthers(source, layout)}.finish(o);` : ''}
  return ${finish ? `${source.constant(finish)}(o)` : 'o'};`;
  return emitFunction('deserialize', body);
}

/** An expression that gives what members are read into. */
export function emitCreation(source: Source, layout: Layout, creation = creationOf(layout)): string {
  if (layout.contract.isShape) return '{}';
  return creation.class ? `new ${source.constant(creation.class)}()` : `${source.constant(creation.create)}()`;
}

function emitItems(source: Source, layout: Layout): string {
  const self = source.constant(layout);
  const { passGap, passSurplus } = layout.features;
  const items = layout.written.map((_, index) => {
    const slot = layout.byKey.get(index);
    if (!slot)
      return `i = -1; if (n > ${index}) ${emitCall(`${source.constant(passGap)}(${self}, ${index}, o, r, c)`)}`;
    return `i = ${slot.index}; if (n > ${index}) { ${emitMember(source, layout, slot)} } else { ${emitAbsent(source, layout, slot)} }`;
  });
  const surplus = emitCall(`i = -1; ${source.constant(passSurplus)}(${self}, n, o, r, c)`);
  return `${items.join('\n')}\nif (n > ${items.length}) ${surplus}`;
}

/**
 * Each member has two cases: one matches its key, and the next reads its value. Members in declared order
 * fall straight through. A miss first tries the match that a hash of the key suggests. If that misses too,
 * shared code looks the key up, and the loop comes back in at the case that reads.
 */
function emitEntries(source: Source, layout: Layout): string {
  const slots = layout.slots.filter(({ member }) => member.isRead);
  const masks = Array.from({ length: Math.ceil(layout.slots.length / BITS_EACH) }, (_, index) => `seen${index}`);
  const maskOf = ({ index }: Slot): string => masks[Math.floor(index / BITS_EACH)]!;
  const bitOf = ({ index }: Slot): number => 1 << (index % BITS_EACH);
  const guesses = new Int16Array(256).fill(-1);
  const cases = slots.map((slot) => {
    const key = encodeKey(slot.key, layout.options.oldSpec);
    if (typeof slot.key === 'string') guesses[roughHash(key, 0)] = slot.index * 2;
    return `case ${slot.index * 2}: if (${emitMatchBytes(key)}) p += ${key.length}; else { next = ${slot.index * 2}; break; }
case ${slot.index * 2 + 1}: i = ${slot.index};
  if (${maskOf(slot)} & ${bitOf(slot)}) throw ${source.constant(givenTwice)}(p);
  ${maskOf(slot)} |= ${bitOf(slot)};
  ${emitMember(source, layout, slot)}
  if (--n === 0) break entries;`;
  });
  const absences = slots.flatMap((slot) => {
    const settle = emitAbsent(source, layout, slot);
    return settle && `if (!(${maskOf(slot)} & ${bitOf(slot)})) { i = ${slot.index}; ${settle} }`;
  });
  return `let found, guessedAt = -1, expected = 0, next = 0${masks.map((mask) => `, ${mask} = 0`).join('')};
entries: while (n > 0) {
  switch (next) {
${cases.join('\n')}
default: next = 0;
  }
  if (guessedAt !== p) {
    guessedAt = p; expected = next;
    if ((next = ${source.constant(guesses)}[${source.constant(roughHash)}(b, p)]) >= 0) continue;
  }
  i = -1; next = expected;
  ${emitCall(`found = ${source.constant(findSlot)}(${source.constant(layout)}, start, o, r, c, ${layout.open && emitOthers(source, layout)})`)}
  if (found === undefined) n--; else next = found.index * 2 + 1;
}
${absences.join('\n')}`;
}

/** Most contractless instances have no other entries, so what reads them is made on first use. */
function emitOthers(source: Source, layout: Layout): string {
  return `(others ??= ${source.constant(layout.open)}.otherEntries(${source.constant(layout)}, start, r, c))`;
}

function emitMember(source: Source, layout: Layout, slot: Slot): string {
  const { member } = slot;
  const nonNil = isNullable(slot.formatter) ? slot.formatter.children[0] : undefined;
  let onNil = emitCall(`${source.constant(readNil)}(${source.constant(layout)}, ${source.constant(slot)}, o, r, c)`);
  if (member.isNullable) onNil = `{ p++; ${emitStore(source, layout, slot, 'null')} }`;
  else if (member.isOptional && nonNil && !member.formatter && !layout.contract.isPartial) onNil = 'p++;';
  return `h = b[p];
  if (h !== 0xc0) { ${emitRead(source, nonNil ?? slot.formatter, (value) => emitStore(source, layout, slot, value))} } else ${onNil}`;
}

export function emitStore(source: Source, layout: Layout, { member, index }: Slot, value: string): string {
  if (layout.contract.factory && !layout.open) return `o[${index}] = ${value};`;
  return member.access
    ? `${source.constant(member.access)}.set(o, ${value});`
    : `${emitProperty(source, layout, member)} = ${value};`;
}

export function emitAbsent(source: Source, layout: Layout, slot: Slot): string {
  const isPartial = mayBeAbsent(layout, slot);
  if (layout.contract.factory || (mayStayUndefined(slot) && !isPartial)) return '';
  const settle = `${source.constant(settleAbsent)}(${source.constant(layout)}, ${source.constant(slot)}, o);`;
  return slot.member.access
    ? settle
    : `if (${emitProperty(source, layout, slot.member)} ${isPartial ? '!==' : '==='} undefined) ${settle}`;
}
