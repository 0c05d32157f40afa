// The cases of a union or a variant that generated code tries in turn. It leaves all others to the plain path.
import { ownDeclaration } from '../../../core/model/declarations';
import type { ResolverContext } from '../../../core/model/formatter';
import type { Class, UnionTag } from '../../../core/model/types';
import { attempt } from '../../../core/values';
import { MessagePackReader } from '../../../core/wire/reader';
import { encodeFixed } from '../../../formatters/codegen/fixed-bytes';
import type { Source } from '../../../formatters/codegen/source';
import type { Plan } from '../../../formatters/plan';
import { planOf } from '../../../formatters/plan-of';

const MOST_CASES = 32;

export interface KnownCase {
  readonly tag: UnionTag | null;
  /** In a variant, it writes and reads the tag too. */
  readonly plan: Plan;
  /** Undefined if values of the case are not instances of one class. It is `Object` for a shape in a variant. */
  readonly class: Class | undefined;
  /** The rest of a condition, which fails once the class has been unregistered. */
  readonly emitIsCurrent: (source: Source) => string;
}

/** True for a union whose values are `[tag, value]`, and for a variant. */
export function hasTags({ kind, union, type }: Plan): boolean {
  return (kind === 'union' && union?.envelope === 'array') || (kind === 'variant' && type?.kind === 'variant');
}

/** Undefined for a union. */
export function tagKeyOf({ kind, type }: Plan): string | undefined {
  return kind === 'variant' && type?.kind === 'variant' ? type.tagKey : undefined;
}

export function knownCases(holder: Plan, linker: ResolverContext): KnownCase[] {
  const tagKey = tagKeyOf(holder);
  const cases = holder.union!.cases().filter(([tag]) => /^[ -~]*$/.test(String(tag)));
  return cases.slice(0, MOST_CASES).flatMap(([tag, type]) => {
    const target = type.kind === 'class' ? type.class : undefined;
    const declaration = target && tagKey === undefined ? ownDeclaration(target) : undefined;
    const plan = attempt(() => (tagKey === undefined ? planOf(type, linker) : variantCase(holder, tagKey, tag!)));
    if (!plan) return [];
    return {
      tag,
      plan,
      class: tagKey === undefined ? target : plan.layout!.contract.class,
      emitIsCurrent: (source) => (declaration ? ` && !${source.constant(declaration)}.isRetired` : ''),
    };
  });
}

/** A variant gives the plan of a case for data that has its tag. */
function variantCase({ union }: Plan, tagKey: string, tag: UnionTag): Plan | undefined {
  const bytes = encodeFixed((writer) => {
    writer.writeMapHeader(1);
    writer.writeString(tagKey);
    if (typeof tag === 'string') writer.writeString(tag);
    else writer.writeNumber(tag);
  });
  return union!.enterCase(new MessagePackReader(bytes));
}
