// Mirrors formatters/object/object-reader.ts. `o` is what members are read into, and `i` the index of the slot at hand,
// or -1 between slots.
import { within } from '../../../core/error-path';
import { DEFAULT_VERSION_KEY } from '../../../core/model/contract';
import { emitMatchBytes } from '../../../formatters/codegen/fixed-bytes';
import { emitAbsent, emitCreation, emitStore } from '../../../formatters/codegen/object-reader';
import type { Source } from '../../../formatters/codegen/source';
import { constructionOf } from '../../../formatters/object/construction';
import type { Layout, OtherEntries, Slot } from '../../../formatters/object/layout-types';
import { givenTwice } from '../../../formatters/object/member-values';
import { miscased, slotButForCase } from '../../../formatters/object/miscased-keys';
import { readMember } from '../../../formatters/object/object-reader';
import { passEntry } from '../../../formatters/object/unknown-members';
import { isNullable, type Plan } from '../../../formatters/plan';
import { KeySet } from '../key-set';
import { CLOSE_OBJECT, OPEN_OBJECT } from './characters';
import type { JsonInput } from './input';
import { plainDataReader } from './read-collections';
import { malformed } from './scanner';

/** Members seen are bits in small integers, which V8 does not box. */
const BITS_EACH = 30;

/** An unknown member is checked as any other text is, and dropped. */
const SKIPPED = /* @__PURE__ */ plainDataReader({ deserialize: (reader) => reader.skip() });

/** Gives an expression that reads one value. */
export type EmitRead = (plan: Plan) => string;

/** The body of a function that reads the class. `plainly` reads a value that is no object. */
export function emitObjectReader(source: Source, layout: Layout, emitRead: EmitRead, plainly: string): string {
  const { finish } = constructionOf(layout);
  const { open, contract } = layout;
  const others = `(others ??= new ${source.constant(OtherMembers)}(${source.constant(layout)}, start, r))`;
  const steps = source.constant(layout.slots.map(({ step }) => step));
  return `const b = r.bytes, d = r.view, e = r.end, start = r.position;
  let p, o, others, i = -1;
  if (b[start] !== ${OPEN_OBJECT}) return ${plainly};
  ${emitVersionCheck(layout, plainly)}
  const hasEntries = r.enter(${CLOSE_OBJECT});
  try {
    o = ${emitCreation(source, layout)};
${emitEntries(source, layout, emitRead, others)}
  } catch (error) { throw ${source.constant(within)}(error, ${steps}[i] ?? ''); }
  ${open?.alwaysRead.length || (open && contract.isPartial) ? `${others}.open.finish(o);` : ''}
  return ${finish ? `${source.constant(finish)}(o)` : 'o'};`;
}

/** Only data that starts with the current version is read here. */
function emitVersionCheck({ contract, version }: Layout, plainly: string): string {
  if (contract.versionKey === undefined) return '';
  const entry = `${JSON.stringify(contract.versionKey)}:${version},`;
  return `p = start + 1; if (!(${emitMatchBytes(new TextEncoder().encode(entry))})) return ${plainly};`;
}

/**
 * Each member has two cases: one matches its key, and the next reads its value. Members in declared order fall
 * straight through. After a miss the key is looked up, and the loop comes back in at the case that reads.
 */
function emitEntries(source: Source, layout: Layout, emitRead: EmitRead, others: string): string {
  const slots = layout.slots.filter(({ member }) => member.isRead);
  const masks = Array.from({ length: Math.ceil(layout.slots.length / BITS_EACH) }, (_, index) => `seen${index}`);
  const maskOf = ({ index }: Slot): string => masks[Math.floor(index / BITS_EACH)]!;
  const bitOf = ({ index }: Slot): number => 1 << (index % BITS_EACH);
  const cases = slots.map((slot) => {
    const key = new TextEncoder().encode(`${JSON.stringify(slot.key)}:`);
    return `case ${slot.index * 2}: p = r.position;
  if (!(${emitMatchBytes(key)})) { next = ${slot.index * 2}; break; }
  if (b[p += ${key.length}] > 32) r.position = p; else r.moveOn(p);
case ${slot.index * 2 + 1}: i = ${slot.index};
  if (${maskOf(slot)} & ${bitOf(slot)}) throw ${source.constant(givenTwice)}(0);
  ${maskOf(slot)} |= ${bitOf(slot)};
  ${emitMember(source, layout, slot, emitRead)}
  if (b[p = r.position] === 44 && b[p + 1] > 32) r.position = p + 1; else if (!r.hasMore(${CLOSE_OBJECT})) break entries;`;
  });
  const absences = slots.map((slot) => {
    const settle = emitAbsent(source, layout, slot);
    return settle && `if (!(${maskOf(slot)} & ${bitOf(slot)})) { i = ${slot.index}; ${settle} }`;
  });
  return `let next = 0${masks.map((mask) => `, ${mask} = 0`).join('')};
entries: while (hasEntries) {
  switch (next) {
${cases.join('\n')}
default: next = 0;
  }
  i = -1; p = r.position;
  const key = r.key(), found = ${source.constant(layout.byKey)}.get(key);
  if (found !== undefined) { next = found.index * 2 + 1; continue; }
  ${others}.read(key, p, o);
  if (!r.hasMore(${CLOSE_OBJECT})) break;
}
${absences.join('\n')}`;
}

function emitMember(source: Source, layout: Layout, slot: Slot, emitRead: EmitRead): string {
  const { member, formatter } = slot;
  const nonNil = isNullable(formatter) ? formatter.children[0] : undefined;
  let onNull = `${source.constant(readPlainly)}(${source.constant(layout)}, ${source.constant(slot)}, o, r);`;
  if (member.isNullable) onNull = `r.position += 4; ${emitStore(source, layout, slot, 'null')}`;
  else if (member.isOptional && nonNil && !member.formatter && !layout.contract.isPartial) onNull = 'r.position += 4;';
  const store = emitStore(source, layout, slot, 'v');
  return `if (!r.isNull()) { const v = ${emitRead(nonNil ?? formatter)}; ${store} } else { ${onNull} }`;
}

function readPlainly(layout: Layout, slot: Slot, target: object, input: JsonInput): void {
  readMember(layout, slot, target, input.convert(), input.session);
  input.resume();
}

/** The entries of one object that have no slot. */
class OtherMembers {
  /** What reads them into a contractless instance. */
  readonly open: OtherEntries | undefined;
  private readonly keys = new KeySet();
  /** The members that a key resembled, and that were found under their own keys too. */
  private present: Set<Slot> | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly start: number,
    private readonly input: JsonInput,
  ) {
    this.open = layout.open?.otherEntries(layout, 0, input.reader, input.session, () => input.dataAt(start));
  }

  /** Deals with the value of a key, which started at `keyAt`. */
  read(key: string, keyAt: number, target: object): void {
    const { layout, input, open } = this;
    if (!this.keys.add(key)) throw malformed();
    const refusesUnknown = layout.options.unknownMembers === 'throw';
    if (!refusesUnknown) this.refuseMiscased(key, keyAt);
    const isOfNoInterest = !open && !layout.contract.keepUnknown && !refusesUnknown;
    if (isOfNoInterest && key !== DEFAULT_VERSION_KEY) return void SKIPPED.read(input, input.session);
    const reader = input.convert(key, keyAt);
    reader.skip();
    if (open) open.read(key, 0, target);
    else passEntry(layout, key, 0, target, reader, input.session);
    input.resume();
  }

  private refuseMiscased(key: string, keyAt: number): void {
    const { layout, start, input } = this;
    const slot = slotButForCase(layout, key);
    if (!slot || this.present?.has(slot)) return;
    if (!input.hasKey(start, [slot.key, ...slot.member.aliases]))
      throw miscased(slot, key, 0, input.convert(key, keyAt));
    (this.present ??= new Set()).add(slot);
  }
}
