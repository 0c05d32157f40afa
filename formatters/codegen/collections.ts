// Each emitter here mirrors a plain formatter. `o` is the collection and `i` the index in it.
import { within } from '../../core/error-path';
import { isArray, wrongValue } from '../../core/values';
import { entryStep, type KeyedCollection } from '../keyed-collections';
import { refuseMergingKeys } from '../merging-keys';
import { nonNilPlan, type Plan } from '../plan';
import { notATuple, readTupleHeader } from '../tuple';
import { CATCH_UP, emitRead, READ_LOCALS, type Store } from './read-value';
import { emitEnter, emitFunction, type Emitters, type Source } from './source';
import { emitResume, emitWrite, roomFor } from './write-value';

/** Longer tuples gain nothing from being unrolled. */
const LONGEST_UNROLLED = 15;
/** `readArrayHeader`, spelled out for a fixarray whose items can fit. */
const READ_ARRAY_HEADER = `let n = r.bytes[r.position] ^ 0x90;
  if (n < 16 && n <= r.itemsLeft && n < r.end - r.position) { r.position++; r.itemsLeft -= n; } else n = r.readArrayHeader();`;
const INDEX_STEP = '`[${i}]`';

export function arrayEmitters(element: Plan): Emitters {
  return {
    serialize: (source) =>
      emitWriter(source, {
        check: `if (!${source.constant(isArray)}(o)) throw ${source.constant(wrongValue)}('array', o); const n = o.length;`,
        header: emitCount(0x90, 'w.writeArrayHeader(n)'),
        items: `for (; i < n; i++) { ${emitRoom(roomFor(element))} v = o[i];\n${emitWrite(source, element, 0)} }`,
      }),
    deserialize: (source) =>
      emitReader(source, {
        header: `${READ_ARRAY_HEADER} const o = n === 0 ? [] : new Array(n);`,
        items: `for (; i < n; i++) { h = b[p];\n${emitRead(source, element, into('o[i]'))} }`,
      }),
  };
}

export function tupleEmitters(elements: readonly Plan[]): Emitters {
  const { length } = elements;
  if (length > LONGEST_UNROLLED) return {};
  return {
    serialize: (source) =>
      emitWriter(source, {
        check: `if (!${source.constant(isArray)}(o) || o.length !== ${length}) throw ${source.constant(notATuple)}(o, ${length});`,
        header: `b[p++] = ${0x90 + length};`,
        items: elements
          .map((element, i) => `i = ${i}; ${emitRoom(roomFor(element))} v = o[${i}];\n${emitWrite(source, element, 0)}`)
          .join('\n'),
      }),
    deserialize: (source) =>
      emitReader(source, {
        header: `if (r.bytes[r.position] === ${0x90 + length}) r.position++;
          else ${source.constant(readTupleHeader)}(r, ${length});
          const o = new Array(${length});`,
        items: elements
          .map((element, i) => `i = ${i}; h = b[p];\n${emitRead(source, element, into(`o[${i}]`))}`)
          .join('\n'),
      }),
  };
}

/** A Map or a record, or with no `value` a Set. */
export function keyedEmitters(kind: KeyedCollection, key: Plan, value: Plan | undefined): Emitters {
  const shared = (source: Source): Pick<Parts, 'locals' | 'step'> => ({
    locals: ', key, value, isKeyDone',
    step: `${source.constant(entryStep)}(i, isKeyDone, key)`,
  });
  return {
    serialize: (source) =>
      emitWriter(source, {
        ...shared(source),
        check: `const keys = ${source.constant(kind)}.keys(o), values = ${source.constant(kind)}.values?.(o), n = keys.length;
          ${source.constant(refuseMergingKeys)}(keys, ${source.constant(nonNilPlan(key))}.round);`,
        header: value ? emitCount(0x80, 'w.writeMapHeader(n)') : emitCount(0x90, 'w.writeArrayHeader(n)'),
        items: `for (; i < n; i++) {
          isKeyDone = false; ${emitRoom(roomFor(key))} v = key = keys[i];\n${emitWrite(source, key, 0)}
          isKeyDone = true; ${value ? `${emitRoom(roomFor(value))} v = values[i];\n${emitWrite(source, value, 0)}` : ''}
        }`,
      }),
    deserialize: (source) =>
      emitReader(source, {
        ...shared(source),
        header: `const n = r.${value ? 'readMapHeader' : 'readArrayHeader'}(), o = ${source.constant(kind)}.create();`,
        items: `for (; i < n; i++) {
          const at = p; isKeyDone = false; h = b[p];\n${emitRead(source, key, into('key'))}
          ${value ? `isKeyDone = true; h = b[p];\n${emitRead(source, value, into('value'))}` : ''}
          ${source.constant(kind)}.add(o, key, value, at, c);
        }`,
      }),
  };
}

interface Parts {
  readonly locals?: string;
  /** The step for an error's path. */
  readonly step?: string;
  readonly check?: string;
  /** In writing, it may count on room for one byte. */
  readonly header: string;
  readonly items: string;
}

function emitWriter(source: Source, { locals = '', step = INDEX_STEP, check, header, items }: Parts): string {
  return emitFunction(
    'serialize',
    `${check}
  ${emitEnter('w')}
  let p, b, d, v, t, i = 0${locals};
  ${emitResume(1)}
  ${header}
  try { ${items} } catch (error) { throw ${source.constant(within)}(error, ${step}, o); }
  w.position = p; w.depth--;`,
  );
}

function emitReader(source: Source, parts: Parts): string {
  const { locals = '', step = INDEX_STEP, header, items } = parts;
  return emitFunction(
    'deserialize',
    `${emitEnter('r')}
  ${header}
  ${source.options.preserveReferences ? 'r.created(o);' : ''}
  ${READ_LOCALS}, i = 0${locals};
  try { ${items} } catch (error) { ${CATCH_UP} throw ${source.constant(within)}(error, ${step}); }
  r.position = p; r.depth--;
  return o;`,
  );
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
