// Mirrors union.ts and variant.ts in ../union, for the cases that are known by now. `o` is the value.
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import type { Class, UnionTag } from '../../core/model/types';
import { emitMatchBytes, emitWriteBytes, encodeKey } from './fixed-bytes';
import { emitEnter, generate, literal, type Source } from './source';
import { emitResume } from './write-value';

/** Beyond this many cases, one look-up beats trying each. */
const MOST_GENERATED_CASES = 32;

export interface KnownCase {
  /** The union's header and the case's tag. */
  readonly prefix: Uint8Array;
  /** Undefined if values of the case are not instances of one class. */
  readonly class: Class | undefined;
  /** Says if the class has been unregistered since. */
  readonly declaration: { readonly isRetired: boolean } | undefined;
  readonly formatter: Formatter;
}

/** Gives each case a call site of its own, and leaves all else to `plain`. */
export function generateUnion(cases: readonly KnownCase[], plain: Formatter, resolver: ResolverContext): Formatter {
  const emit = (source: Source): string => `return {
serialize(w, o, c) {
  const k = o?.constructor; let p, b, d;
  ${cases.map((known) => emitWriteCase(source, known)).join('')}
  ${source.constant(plain)}.serialize(w, o, c);
},
deserialize(r, c) {
  const b = r.bytes, d = r.view, e = r.end, p = r.position;
  ${cases.map((known) => emitReadCase(source, known)).join('')}
  return ${source.constant(plain)}.deserialize(r, c);
} };`;
  return (cases.length <= MOST_GENERATED_CASES && generate(resolver, emit)) || plain;
}

export interface VariantCase {
  readonly tag: UnionTag;
  /** `Object` for a shape. */
  readonly class: Class;
  /** It writes and reads the tag too. */
  readonly formatter: Formatter;
}

/** Knows a value by its class and its own tag, and data by a tag that is the first entry of a small map. */
export function generateVariant(
  tagKey: string,
  cases: readonly VariantCase[],
  plain: Formatter,
  resolver: ResolverContext,
): Formatter {
  const { oldSpec } = resolver.options;
  const emitWrite = (source: Source, { tag, class: target, formatter }: VariantCase): string =>
    `if (k === ${source.constant(target)} && (t === ${source.constant(tag)} || t === undefined && k !== Object))
      return ${source.constant(formatter)}.serialize(w, o, c);\n`;
  const emitRead = (source: Source, { tag, formatter }: VariantCase): string =>
    `if (${emitMatchBytes(Uint8Array.of(...encodeKey(tagKey, oldSpec), ...encodeKey(tag, oldSpec)))})
      return ${source.constant(formatter)}.deserialize(r, c);\n`;
  const emit = (source: Source): string => `return {
serialize(w, o, c) {
  const k = o?.constructor, t = o?.[${literal(tagKey)}];
  ${cases.map((known) => emitWrite(source, known)).join('')}
  ${source.constant(plain)}.serialize(w, o, c);
},
deserialize(r, c) {
  const b = r.bytes, d = r.view, e = r.end, p = r.position + 1;
  if (b[p - 1] > 0x80 && b[p - 1] <= 0x8f) { ${cases.map((known) => emitRead(source, known)).join('')} }
  return ${source.constant(plain)}.deserialize(r, c);
} };`;
  return (cases.length <= MOST_GENERATED_CASES && generate(resolver, emit)) || plain;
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
