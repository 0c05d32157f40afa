// Generates the code that reads a plan's values from JSON. In it `r` is the JsonInput, and `c` the context.
import { within } from '../../../core/error-path';
import type { ResolverContext } from '../../../core/model/formatter';
import { Source } from '../../../formatters/codegen/source';
import { MAP, RECORD, SET } from '../../../formatters/keyed-collections';
import { MOST_GENERATED_SLOTS } from '../../../formatters/object/object';
import { areToldApart, isNullable, type Plan } from '../../../formatters/plan';
import { BIG_INTEGERS } from '../big-integers';
import { CLOSE_ARRAY, COMMA, OPEN_ARRAY } from './characters';
import type { Direct } from './input';
import { hasTags, knownCases, tagKeyOf } from './known-cases';
import { keyedReader, plainDataReader } from './read-collections';
import { emitObjectReader } from './read-object';
import { emitUnionReader, emitVariantReader } from './read-union';

/** One serializer's readers. */
export class Readers {
  private readonly known = new WeakMap<Plan, Direct>();

  constructor(private readonly linker: ResolverContext) {}

  /** Where generating code is forbidden, it reads by the plain path. */
  of(plan: Plan): Direct {
    const known = this.known.get(plan);
    if (known) return known;
    // The reader exists before its code, so that a type can hold itself.
    const direct: Direct = { read: (input) => input.plainly(plan) };
    this.known.set(plan, direct);
    const source = new Source(this.linker.options);
    const body = this.emitBody(source, plan) ?? `return ${this.emitRead(source, plan)};`;
    direct.read = source.build(`return (function read(r, c) {\n${body}\n});`) ?? direct.read;
    return direct;
  }

  /** Undefined for a plan that needs no function of its own. */
  private emitBody(source: Source, plan: Plan): string | undefined {
    if (!hasBody(plan)) return undefined;
    const { layout, children } = plan;
    const plainly = emitPlainly(source, plan);
    const emitRead = (inner: Plan): string => this.emitRead(source, inner);
    if (layout) return emitObjectReader(source, layout.open?.asSeen(layout).layout ?? layout, emitRead, plainly);
    if (hasTags(plan)) {
      const [tagKey, cases] = [tagKeyOf(plan), knownCases(plan, this.linker)];
      if (tagKey !== undefined) return emitVariantReader(source, tagKey, cases, emitRead, plainly);
      // An unknown case inside a known one is kept with its bytes.
      if (this.linker.options.unknownUnionTags === 'keep') return `return ${plainly};`;
      return emitUnionReader(source, cases, emitRead, plainly);
    }
    if (plan.kind === 'tuple') return emitTupleReader(source, children, plainly);
    return emitArrayReader(source, emitRead(children[0]!), plainly);
  }

  /** An expression that reads one value. */
  private emitRead(source: Source, plan: Plan): string {
    const { kind, inline, children, wrapsReading } = plan;
    const call = (direct: Direct): string => `${source.constant(direct)}.read(r, c)`;
    const plainly = emitPlainly(source, plan);
    if (isNullable(plan) && !wrapsReading)
      return `(r.null() ? ${kind === 'nullable' ? 'null' : 'undefined'} : ${this.emitRead(source, children[0]!)})`;
    if (typeof inline === 'object' && 'one' in inline) {
      const many = areToldApart(inline.one, inline.many) ? this.emitRead(source, inline.many) : plainly;
      return `(r.bytes[r.position] === ${OPEN_ARRAY} ? ${many} : ${this.emitRead(source, inline.one)})`;
    }
    if (inline === 'plain') return call(plainDataReader(plan));
    if (hasBody(plan)) return call(this.of(plan));
    const collection = wrapsReading ? undefined : [RECORD, MAP, SET].find((each) => each.kind === kind);
    if (collection && (collection === SET || children[0]!.inline === 'string'))
      return call({ read: keyedReader(collection, this.of(children.at(-1)!), plan) });
    const scalar = emitScalar(source, plan);
    return scalar ? `(${scalar} ?? ${plainly})` : plainly;
  }
}

function hasBody(plan: Plan): boolean {
  const { kind, layout, children, wrapsReading } = plan;
  if (wrapsReading) return false;
  if (hasTags(plan)) return true;
  if (!layout) return kind === 'array' || (kind === 'tuple' && children.length > 0 && children.every(isScalar));
  const { slots, contract } = layout;
  return contract.isMap && slots.length <= MOST_GENERATED_SLOTS && !slots.some(({ fromStored }) => fromStored);
}

function isScalar({ kind, inline, wrapsReading }: Plan): boolean {
  if (!inline) return kind in BIG_INTEGERS && !wrapsReading;
  return typeof inline === 'string' ? inline !== 'plain' : !('one' in inline);
}

function emitPlainly(source: Source, plan: Plan): string {
  return `r.plainly(${source.constant(plan)})`;
}

/** An expression that gives undefined for a value that it has no path for. */
function emitScalar(source: Source, { kind, inline, wrapsReading }: Plan): string | undefined {
  if (BIG_INTEGERS[kind] && !wrapsReading) return `r.bigint(${source.constant(BIG_INTEGERS[kind])})`;
  if (typeof inline === 'string')
    return inline === 'plain' ? undefined : `r.${inline.startsWith('float') ? 'number' : inline}()`;
  if (!inline || 'one' in inline) return undefined;
  if ('min' in inline) return `r.integer(${inline.min}, ${inline.max})`;
  return `r.choice(${source.constant(new Map(inline.choices.map(([value, stored]) => [stored, value])))})`;
}

/** An array that is pushed to gets room for 16 items more, so the shortest are made whole. */
function emitArrayReader(source: Source, item: string, plainly: string): string {
  const hasMore = `r.hasMore(${CLOSE_ARRAY})`;
  return `if (r.bytes[r.position] !== ${OPEN_ARRAY}) return ${plainly};
  if (!r.enter(${CLOSE_ARRAY})) return [];
  let i = 0;
  try {
    const first = ${item};
    if (!${hasMore}) return [first];
    i++;
    const o = [first, ${item}];
    for (i++; ${hasMore}; i++) o.push(${item});
    return o;
  } catch (error) { throw ${source.constant(within)}(error, \`[\${i}]\`); }`;
}

/** A wrong length is reported before a wrong item. Scalars run no user code, so the plain path can start over. */
function emitTupleReader(source: Source, items: readonly Plan[], plainly: string): string {
  const reads = items.map((item, index) => {
    const [before, read] = [index === 0 ? OPEN_ARRAY : COMMA, emitScalar(source, item)];
    return `r.take(${before}) && (o[${index}] = ${read}) !== undefined`;
  });
  return `const start = r.position, o = new Array(${items.length});
  if (r.depth < r.maxDepth && ${reads.join('\n&& ')} && r.take(${CLOSE_ARRAY})) return o;
  r.position = start;
  return ${plainly};`;
}
