// Mirrors union.ts and variant.ts in ../union, for the cases that are known by now. `o` is the value.
import type { Formatter } from '../../core/model/formatter';
import type { KnownCase, VariantCase } from '../subject';
import { emitMatchBytes, emitWriteBytes, encodeKey } from './fixed-bytes';
import { emitEnter, emitFunction, type Emitters, literal, type Source } from './source';
import { emitResume } from './write-value';

/** Beyond this many cases, one look-up beats trying each. */
const MOST_GENERATED_CASES = 32;

/** Gives each case a call site of its own, and leaves all else to `plain`. */
export function unionEmitters(cases: readonly KnownCase[], plain: Formatter): Emitters {
  return {
    serialize: (source) =>
      emitFunction(
        'serialize',
        `const k = o?.constructor; let p, b, d;
  ${emitCases(cases, (known) => emitWriteCase(source, known))}
  ${source.constant(plain)}.serialize(w, o, c);`,
      ),
    deserialize: (source) =>
      emitFunction(
        'deserialize',
        `const b = r.bytes, d = r.view, e = r.end, p = r.position;
  ${emitCases(cases, (known) => emitReadCase(source, known))}
  return ${source.constant(plain)}.deserialize(r, c);`,
      ),
  };
}

/** Knows a value by its class and its own tag, and data by a tag that is the first entry of a small map. */
export function variantEmitters(tagKey: string, cases: readonly VariantCase[], plain: Formatter): Emitters {
  const emitWrite = (source: Source, { tag, class: target, formatter }: VariantCase): string =>
    `if (k === ${source.constant(target)} && (t === ${source.constant(tag)} || t === undefined && k !== Object))
      return ${source.constant(formatter)}.serialize(w, o, c);\n`;
  const emitRead = (source: Source, { tag, formatter }: VariantCase): string =>
    `if (${emitMatchBytes(Uint8Array.of(...[tagKey, tag].flatMap((key) => [...encodeKey(key, source.options.oldSpec)])))})
      return ${source.constant(formatter)}.deserialize(r, c);\n`;
  return {
    serialize: (source) =>
      emitFunction(
        'serialize',
        `const k = o?.constructor, t = o?.[${literal(tagKey)}];
  ${emitCases(cases, (known) => emitWrite(source, known))}
  ${source.constant(plain)}.serialize(w, o, c);`,
      ),
    deserialize: (source) =>
      emitFunction(
        'deserialize',
        `const b = r.bytes, d = r.view, e = r.end, p = r.position + 1;
  if (b[p - 1] > 0x80 && b[p - 1] <= 0x8f) { ${emitCases(cases, (known) => emitRead(source, known))} }
  return ${source.constant(plain)}.deserialize(r, c);`,
      ),
  };
}

function emitCases<Case>(cases: readonly Case[], emit: (known: Case) => string): string {
  return cases.length <= MOST_GENERATED_CASES ? cases.map(emit).join('') : '';
}

function emitWriteCase(source: Source, { prefix, class: target, declaration, formatter }: KnownCase): string {
  if (!target) return '';
  return `if (k === ${source.constant(target)}${emitIsCurrent(source, declaration)}) {
    ${emitEnter('w')} ${emitResume(prefix.length)} ${emitWriteBytes(prefix)} w.position = p;
    ${source.constant(formatter)}.serialize(w, o, c); w.depth--; return;
  }\n`;
}

function emitIsCurrent(source: Source, declaration: KnownCase['declaration']): string {
  return declaration ? ` && !${source.constant(declaration)}.isRetired` : '';
}

function emitReadCase(source: Source, { prefix, declaration, formatter }: KnownCase): string {
  return `if (${emitMatchBytes(prefix)}${emitIsCurrent(source, declaration)}) {
    ${emitEnter('r')} r.position = p + ${prefix.length};
    const o = ${source.constant(formatter)}.deserialize(r, c); r.depth--; return o;
  }\n`;
}
