// Generates the code that writes a plan's values as JSON: the text that the printer would make of the plan's bytes.
// The printer goes by a schema, so each plan is taken with its type in that. `w` is the JsonOutput, and `v` the value.
import { within } from '../../../core/error-path';
import type { ResolverContext } from '../../../core/model/formatter';
import { entryOf, isArray, isBytes, isExactly, isObject } from '../../../core/values';
import { Extension } from '../../../core/wire/extension';
import { literal, Source } from '../../../formatters/codegen/source';
import { MAP, RECORD, SET } from '../../../formatters/keyed-collections';
import { ownClassOf } from '../../../formatters/plain-data/any';
import { areToldApart, isNullable, type Plan } from '../../../formatters/plan';
import { planOf } from '../../../formatters/plan-of';
import { definitionOf, nonNil, type SchemaType } from '../../schema/schema';
import { BIG_INTEGERS } from '../big-integers';
import { type Labels, labelsOf } from '../labels';
import type { Names } from '../names';
import { COMMA, OPEN_ARRAY } from './characters';
import { hasTags, knownCases, tagKeyOf } from './known-cases';
import type { Direct } from './output';
import { keyedWriter, plainDataWriter } from './write-collections';
import { canWrite, emitObjectWriter, emitText } from './write-object';

/** The writers of one serializer and one schema. */
export class Writers {
  private readonly known = new WeakMap<Plan, Map<unknown, Direct>>();

  constructor(
    private readonly linker: ResolverContext,
    private readonly names: Names,
  ) {}

  /** Where generating code is forbidden, it writes by the plain path. */
  of(plan: Plan, declared: SchemaType): Direct {
    const type = nonNil(declared);
    const byType = entryOf(this.known, plan, () => new Map());
    const identity = definitionOf(this.names.schema, type) ?? type;
    const known = byType.get(identity);
    if (known) return known;
    // The writer exists before its code, so that a type can hold itself.
    const direct = this.plainly(plan, type);
    byType.set(identity, direct);
    const source = new Source(this.linker.options);
    direct.write = source.build(this.emitFunction(source, plan, type)) ?? direct.write;
    return direct;
  }

  private emitFunction(source: Source, plan: Plan, type: SchemaType): string {
    const emitWrite = (inner: Plan, innerType: SchemaType): string => this.emitWrite(source, inner, innerType);
    if (!this.hasBody(plan, type)) return `return (function write(w, v, c) { ${emitWrite(plan, type)} });`;
    const { layout, children } = plan;
    const plainly = this.emitPlainly(source, plan, type);
    if (layout) {
      const printed = { source, layout, names: this.namesAt(type), labels: this.labelsOf(type), emitWrite };
      return emitObjectWriter(printed, plan, plainly);
    }
    if (hasTags(plan)) return this.emitUnion(source, plan, type);
    const emitItem = (item: Plan, index: number): string =>
      `w.byte(${COMMA}); v = o[i]; ${emitWrite(item, itemOf(type, index))} i++;`;
    const isTuple = plan.kind === 'tuple';
    return `return (function write(w, o, c) {
  let v = o, i = 0;
  if (!${source.constant(isArray)}(o)${isTuple ? ` || o.length !== ${children.length}` : ''}) return ${plainly};
  const n = o.length, start = w.enter();
  try { ${isTuple ? children.map(emitItem).join('\n') : `while (i < n) { ${emitItem(children[0]!, 0)} }`} }
  catch (error) { throw ${source.constant(within)}(error, \`[\${i}]\`, o); }
  w.leave(start, ${OPEN_ARRAY});
});`;
  }

  /** Knows a value by its class, and in a variant by its own tag too. */
  private emitUnion(source: Source, holder: Plan, type: SchemaType): string {
    const tagKey = tagKeyOf(holder);
    const definition = definitionOf(this.names.schema, type);
    const described = definition?.kind === 'union' ? definition.cases : [];
    const cases = knownCases(holder, this.linker).map(({ tag, plan, class: target, emitIsCurrent }) => {
      if (!target) return '';
      const isOfClass = `k === ${source.constant(target)}${emitIsCurrent(source)}`;
      const write = this.emitWrite(source, plan, described.find((each) => each.tag === tag)?.type ?? 'any');
      if (tagKey !== undefined)
        return `if (${isOfClass} && (tag === ${source.constant(tag)} || tag === undefined && k !== Object)) { ${write} return; }`;
      const prefix = emitText(source, `,${JSON.stringify(tag)},`);
      return `if (${isOfClass}) { const start = w.enter(); ${prefix} ${write} return w.leave(start, ${OPEN_ARRAY}); }`;
    });
    return `return (function write(w, v, c) {
  const k = v?.constructor${tagKey === undefined ? '' : `, tag = v?.[${literal(tagKey)}]`};
  let p, b, d;
  ${cases.join('\n')}
  ${this.emitPlainly(source, holder, type)};
});`;
  }

  /** A statement that writes `v`. */
  private emitWrite(source: Source, plan: Plan, declared: SchemaType): string {
    const { kind, inline, children, wrapsWriting, passes } = plan;
    const type = nonNil(declared);
    const call = (direct: Direct): string => `${source.constant(direct)}.write(w, v, c);`;
    const plainly = `${this.emitPlainly(source, plan, type)};`;
    if (this.hasBody(plan, type)) return call(this.of(plan, type));
    // The printer looks into these values, and adds to them or refuses them.
    if (type === 'typeless' || definitionOf(this.names.schema, type)?.kind === 'union') return plainly;
    if (passes)
      return `if (${source.constant(passes)}.test(v)) { ${this.emitWrite(source, passes.to, type)} } else ${plainly}`;
    if (isNullable(plan) && (!wrapsWriting || plan.writesOneNil)) {
      const nil = kind === 'nullable' ? 'null' : 'undefined';
      const onNil = wrapsWriting ? `if (v === ${nil}) w.null(); else ${plainly}` : 'w.null();';
      return `if (v === null || v === undefined) { ${onNil} } else { ${this.emitWrite(source, children[0]!, type)} }`;
    }
    if (typeof inline === 'object' && 'one' in inline && areToldApart(inline.one, inline.many)) {
      const one = typeof type !== 'string' && type.kind === 'oneOrMany' ? type.of : type;
      return `if (${source.constant(isArray)}(v)) { ${this.emitWrite(source, inline.many, type)} }
      else { ${this.emitWrite(source, inline.one, one)} }`;
    }
    const isUnnamed = !wrapsWriting && this.isUnnamed(type);
    if (inline === 'plain' && isUnnamed && typeof type === 'string')
      return `if (!w.string(v)) ${call(this.plainData(plan))}`;
    const collection = isUnnamed && [RECORD, MAP, SET].find((each) => each.kind === kind);
    if (collection && (collection === SET || children[0]!.inline === 'string')) {
      const [key, value] = children as [Plan, Plan?];
      const keys = this.of(key, value ? 'any' : itemOf(type, 0));
      return call(keyedWriter(collection, key, keys, value && this.of(value, itemOf(type, 0))));
    }
    const scalar = emitScalar(source, plan);
    return scalar ? `if (!(${scalar})) ${plainly}` : plainly;
  }

  private hasBody(plan: Plan, type: SchemaType): boolean {
    const { kind, layout, wrapsWriting } = plan;
    if (wrapsWriting) return false;
    if (hasTags(plan)) {
      const definition = definitionOf(this.names.schema, type);
      if (definition?.kind !== 'union') return type === 'any' || type === 'unknown';
      return !definition.untagged && definition.tagKey === tagKeyOf(plan);
    }
    if (!layout) return (kind === 'array' || kind === 'tuple') && this.isUnnamed(type);
    const labels = this.labelsOf(type);
    const isOpaque = typeof type === 'string' ? type !== 'typeless' : type.kind === 'opaque';
    return (labels !== undefined || isOpaque) && canWrite(layout, labels);
  }

  /** Whether the printer leaves an array of this type an array. */
  private isUnnamed(type: SchemaType): boolean {
    const { schema } = this.names;
    const one = typeof type !== 'string' && type.kind === 'oneOrMany' && definitionOf(schema, nonNil(type.of));
    if (one) return one.kind === 'enum' || (one.kind === 'object' && one.layout === 'map');
    return type !== 'typeless' && !definitionOf(schema, type);
  }

  private labelsOf(type: SchemaType): Labels | undefined {
    const definition = definitionOf(this.names.schema, type);
    return definition?.kind === 'object' ? labelsOf(definition) : undefined;
  }

  /** Where no type was given, an instance is written by its class. */
  private plainData(plan: Plan): Direct {
    const plainly = this.plainly(plan, 'any');
    // A registered extension may be for any class.
    if (this.linker.options.extensions.length > 0) return plainDataWriter(plainly);
    const byClass = new WeakMap<object, Direct>();
    const writerOf = (value: object): Direct =>
      byClass.get(Object.getPrototypeOf(value) as object) ??
      (isBuiltIn(value)
        ? plainly
        : entryOf(byClass, Object.getPrototypeOf(value) as object, () =>
            this.of(planOf(ownClassOf(value), this.linker), 'any'),
          ));
    return plainDataWriter({
      write(output, value, context) {
        if (output.date(value)) return;
        (plan.kind === 'untyped' && isObject(value) ? writerOf(value) : plainly).write(output, value, context);
      },
    });
  }

  private plainly(plan: Plan, type: SchemaType): Direct {
    const names = this.namesAt(type);
    return { write: (output, value) => output.plainly(plan, value, names) };
  }

  private emitPlainly(source: Source, plan: Plan, type: SchemaType): string {
    return `w.plainly(${source.constant(plan)}, v, ${source.constant(this.namesAt(type))})`;
  }

  private namesAt(root: SchemaType): Names {
    return { ...this.names, schema: { ...this.names.schema, roots: { root } } };
  }
}

/** A condition that writes `v` if it has a path for it. */
function emitScalar(source: Source, { kind, inline, wrapsWriting }: Plan): string | undefined {
  if (BIG_INTEGERS[kind] && !wrapsWriting) return `w.bigint(v, ${source.constant(BIG_INTEGERS[kind])})`;
  if (inline === 'plain') return 'w.string(v) || w.number(v) || w.boolean(v)';
  if (typeof inline === 'string') return `w.${inline}(v)`;
  if (!inline || 'one' in inline) return undefined;
  return 'min' in inline
    ? `w.integer(v, ${inline.min}, ${inline.max})`
    : `w.choice(v, ${source.constant(new Map(inline.choices))})`;
}

function itemOf(type: SchemaType, index: number): SchemaType {
  if (typeof type === 'string') return 'any';
  return 'of' in type ? type.of : 'items' in type ? (type.items[index] ?? 'any') : 'any';
}

function isBuiltIn(value: object): boolean {
  return (
    isBytes(value) || value instanceof Extension || [Date, Map, Set].some((each) => isExactly<object>(value, each))
  );
}
