// Each generator here mirrors a plain formatter. `o` is the collection and `i` the index in it.
import { within } from '../../core/error-path';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { isArray, wrongValue } from '../../core/values';
import { entryStep, type KeyedCollection } from '../keyed-collections';
import { refuseMergingKeys } from '../merging-keys';
import { nonNilPlan, type Plan } from '../plan';
import { notATuple, readTupleHeader } from '../tuple';
import { CATCH_UP, emitRead, READ_LOCALS, type Store } from './read-value';
import { emitEnter, generate, type Source } from './source';
import { emitResume, emitWrite, roomFor } from './write-value';

/** Longer tuples gain nothing from being unrolled. */
const LONGEST_UNROLLED = 15;
/** `readArrayHeader`, spelled out for a fixarray whose items can fit. */
const READ_ARRAY_HEADER = `let n = r.bytes[r.position] ^ 0x90;
  if (n < 16 && n <= r.itemsLeft && n < r.end - r.position) { r.position++; r.itemsLeft -= n; } else n = r.readArrayHeader();`;
const INDEX_STEP = '`[${i}]`';

export function generateArray(element: Plan, resolver: ResolverContext): Formatter | undefined {
  return generate(resolver, (source) =>
    emitFormatter(source, resolver, {
      check: `if (!${source.constant(isArray)}(o)) throw ${source.constant(wrongValue)}('array', o); const n = o.length;`,
      writeHeader: emitCount(0x90, 'w.writeArrayHeader(n)'),
      write: `for (; i < n; i++) { ${emitRoom(roomFor(element))} v = o[i];\n${emitWrite(source, element, 0)} }`,
      readHeader: `${READ_ARRAY_HEADER} const o = n === 0 ? [] : new Array(n);`,
      read: `for (; i < n; i++) { h = b[p];\n${emitRead(source, element, into('o[i]'))} }`,
    }),
  );
}

export function generateTuple(elements: readonly Plan[], resolver: ResolverContext): Formatter | undefined {
  const { length } = elements;
  const emit = (source: Source): string =>
    emitFormatter(source, resolver, {
      check: `if (!${source.constant(isArray)}(o) || o.length !== ${length}) throw ${source.constant(notATuple)}(o, ${length});`,
      writeHeader: `b[p++] = ${0x90 + length};`,
      write: elements
        .map((element, i) => `i = ${i}; ${emitRoom(roomFor(element))} v = o[${i}];\n${emitWrite(source, element, 0)}`)
        .join('\n'),
      readHeader: `if (r.bytes[r.position] === ${0x90 + length}) r.position++;
        else ${source.constant(readTupleHeader)}(r, ${length});
        const o = new Array(${length});`,
      read: elements
        .map((element, i) => `i = ${i}; h = b[p];\n${emitRead(source, element, into(`o[${i}]`))}`)
        .join('\n'),
    });
  return length <= LONGEST_UNROLLED ? generate(resolver, emit) : undefined;
}

/** A Map or a record, or with no `value` a Set. */
export function generateKeyed(
  kind: KeyedCollection,
  key: Plan,
  value: Plan | undefined,
  resolver: ResolverContext,
): Formatter | undefined {
  return generate(resolver, (source) => {
    const collection = source.constant(kind);
    const writeValue = value ? `${emitRoom(roomFor(value))} v = values[i];\n${emitWrite(source, value, 0)}` : '';
    const readValue = value ? `isKeyDone = true; h = b[p];\n${emitRead(source, value, into('value'))}` : '';
    return emitFormatter(source, resolver, {
      locals: ', key, value, isKeyDone',
      step: `${source.constant(entryStep)}(i, isKeyDone, key)`,
      check: `const keys = ${collection}.keys(o), values = ${collection}.values?.(o), n = keys.length;
        ${source.constant(refuseMergingKeys)}(keys, ${source.constant(nonNilPlan(key).round)});`,
      writeHeader: value ? emitCount(0x80, 'w.writeMapHeader(n)') : emitCount(0x90, 'w.writeArrayHeader(n)'),
      write: `for (; i < n; i++) {
        isKeyDone = false; ${emitRoom(roomFor(key))} v = key = keys[i];\n${emitWrite(source, key, 0)}
        isKeyDone = true; ${writeValue}
      }`,
      readHeader: `const n = r.${value ? 'readMapHeader' : 'readArrayHeader'}(), o = ${collection}.create();`,
      read: `for (; i < n; i++) {
        const at = p; isKeyDone = false; h = b[p];\n${emitRead(source, key, into('key'))}
        ${readValue}
        ${collection}.add(o, key, value, at, c);
      }`,
    });
  });
}

interface Parts {
  readonly locals?: string;
  /** The step for an error's path. */
  readonly step?: string;
  readonly check: string;
  /** May count on room for one byte. */
  readonly writeHeader: string;
  readonly write: string;
  readonly readHeader: string;
  readonly read: string;
}

function emitFormatter(source: Source, resolver: ResolverContext, parts: Parts): string {
  const { locals = '', step = INDEX_STEP } = parts;
  const failed = source.constant(within);
  return `return {
serialize(w, o, c) {
  ${parts.check}
  ${emitEnter('w')}
  let p, b, d, v, t, i = 0${locals};
  ${emitResume(1)}
  ${parts.writeHeader}
  try { ${parts.write} } catch (error) { throw ${failed}(error, ${step}, o); }
  w.position = p; w.depth--;
},
deserialize(r, c) {
  ${emitEnter('r')}
  ${parts.readHeader}
  ${resolver.options.preserveReferences ? 'r.created(o);' : ''}
  ${READ_LOCALS}, i = 0${locals};
  try { ${parts.read} } catch (error) { ${CATCH_UP} throw ${failed}(error, ${step}); }
  r.position = p; r.depth--;
  return o;
} };`;
}

function emitCount(fixHead: number, otherwise: string): string {
  return `if (n < 16) b[p++] = ${fixHead} | n; else { ${otherwise}; ${emitResume(0)} }`;
}

function emitRoom(size: number): string {
  return size > 0 ? `if (p + ${size} > b.length) { w.position = p; ${emitResume(size, false)} }` : '';
}

function into(place: string): Store {
  return (value) => `${place} = ${value};`;
}
