// Mirrors union.ts and variant.ts in formatters/union.
import { emitMatchBytes } from '../../../formatters/codegen/fixed-bytes';
import type { Source } from '../../../formatters/codegen/source';
import { CLOSE_ARRAY, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './characters';
import type { KnownCase } from './known-cases';
import type { EmitRead } from './read-object';

/** After an error each union around it looks through its text, so their number is bounded. */
const DEEPEST_UNION = 32;

/** The code for each case runs if its tag comes next, as a whole token. */
function emitCases(
  source: Source,
  cases: readonly KnownCase[],
  emit: (known: KnownCase, size: number) => string,
): string {
  const tests = cases.map((known) => {
    const tag = new TextEncoder().encode(`${JSON.stringify(known.tag)},`);
    return `if (${emitMatchBytes(tag)}${known.emitIsCurrent(source)}) { ${emit(known, tag.length)} }`;
  });
  return `const b = r.bytes, d = r.view, e = r.end, p = r.position;\n${tests.join('\n')}`;
}

/** A wrong number of items is reported before all else, and the plain path finds it without reading the value. */
export function emitUnionReader(
  source: Source,
  cases: readonly KnownCase[],
  emitRead: EmitRead,
  plainly: string,
): string {
  const emitCase = ({ plan }: KnownCase, size: number): string =>
    `r.moveOn(p + ${size}); from = r.position; r.depth++;
    const o = ${emitRead(plan)};
    if (!r.hasMore(${CLOSE_ARRAY})) return o;`;
  return `const start = r.position, depth = r.depth;
  let from;
  if (depth < Math.min(r.maxDepth, ${DEEPEST_UNION}) && r.take(${OPEN_ARRAY})) {
    try { ${emitCases(source, cases, (known, size) => `if (from === undefined) { ${emitCase(known, size)} }`)} }
    catch (error) { if (r.bytes[r.endOfValue(from)] !== ${COMMA}) throw error; }
  }
  r.position = start; r.depth = depth;
  return ${plainly};`;
}

/** Knows data by a tag that is its first entry. */
export function emitVariantReader(
  source: Source,
  tagKey: string,
  cases: readonly KnownCase[],
  emitRead: EmitRead,
  plainly: string,
): string {
  return `const start = r.position;
  if (r.take(${OPEN_OBJECT}) && r.bytes[r.position] === ${QUOTE} && r.key() === ${source.constant(tagKey)}) {
    ${emitCases(source, cases, ({ plan }) => `r.position = start; return ${emitRead(plan)};`)}
  }
  r.position = start;
  return ${plainly};`;
}
