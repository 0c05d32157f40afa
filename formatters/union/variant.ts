// `t.variant`: the map of a case, with the tag as one of its entries.
import { stepTo, within } from '../../core/error-path';
import { ContractError, TypeMismatchError } from '../../core/errors';
import type { Contract, Member } from '../../core/model/contract-types';
import { t } from '../../core/model/descriptors';
import { sampleOf } from '../../core/model/discovery';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { resolveType, typeName } from '../../core/model/resolve-type';
import type { TypeOfKind, UnionTag } from '../../core/model/types';
import { classOf, isObject, isPlainObject, once, shorten, wrongValue } from '../../core/values';
import { peekMember, seekKey } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import { readLiteral } from '../enum';
import { plainMember } from '../object/layout';
import { versionedPlan } from '../object/versioned';
import { Plan } from '../plan';
import { planOf } from '../plan-of';
import type { VariantCase } from '../subject';
import { whenHot } from '../when-hot';

export function variantPlan(type: TypeOfKind<'variant'>, resolver: ResolverContext): Plan {
  const { tagKey, cases } = type;
  const expected = `a ${tagKey} of ${shorten(cases.map(([tag]) => tag).join(', '), 80)}`;
  const children = cases.map(([, inner]) => planOf(inner, resolver));
  // A case that holds this very type has no layout until it is linked.
  const byTag = once(
    () => new Map<unknown, Plan>(cases.map(([tag], index) => [tag, withTag(children[index]!, tagKey, tag, resolver)])),
  );

  function tagOf(value: unknown): UnionTag {
    const isShape = isPlainObject(value);
    const candidates = cases.filter(([, inner]) =>
      isShape ? inner.kind === 'object' : isObject(value) && inner.kind === 'class' && inner.class === classOf(value),
    );
    if (candidates.length === 0) throw wrongValue(`a case of ${typeName(type)}`, value);
    // One class may have several tags, and then its own property says which.
    const stated = (value as Record<string, unknown>)[tagKey];
    const found =
      candidates.find(([tag]) => tag === stated) ?? (stated === undefined && !isShape ? candidates[0] : undefined);
    if (!found) throw within(wrongValue(expected, stated), stepTo(tagKey));
    return found[0];
  }

  function enterCase(reader: MessagePackReader): Plan | undefined {
    return byTag().get(peekMember(reader, tagKey, readLiteral));
  }

  const plain: Formatter = {
    serialize: (writer, value, context) => byTag().get(tagOf(value))!.serialize(writer, value, context),
    deserialize(reader, context) {
      const plan = enterCase(reader);
      if (plan) return plan.deserialize(reader, context);
      const offset = reader.position;
      if (reader.peekType() !== 'map') throw reader.mismatch(`a map with ${expected}`);
      throw seekKey(reader, tagKey)
        ? within(reader.mismatch(expected), stepTo(tagKey))
        : new TypeMismatchError(expected, 'none', { offset });
    },
  };
  const known = (): VariantCase[] =>
    [...byTag()].map(([tag, formatter]) => ({
      tag: tag as UnionTag,
      class: formatter.layout!.contract.class,
      formatter,
    }));
  // A case that has no place for a tag is refused as early as possible.
  if (!children.some(({ kind }) => kind === 'unlinked')) byTag();
  const formatter = whenHot(plain, resolver.options, () => ({ kind: 'variant', tagKey, cases: known(), plain }));
  return new Plan(formatter, { kind: 'variant', children, union: { cases: () => cases, enterCase } });
}

/** The plan of a case, with the tag as one more entry of its map. */
function withTag({ layout, type }: Plan, key: string, tag: UnionTag, resolver: ResolverContext): Plan {
  if (!layout?.contract.isMap) {
    throw new ContractError(
      `${typeName(type!)} is not stored as a map, so it has no place for a tag. Give it string keys or keyAsPropertyName, or use t.union`,
    );
  }
  if (layout.open) return layout.open.withTag(key, tag);
  const asTag = (member: Member): Member => ({
    ...member,
    key,
    type: resolveType(t.literal(tag)),
    followsNamingPolicy: false,
    isNullable: false,
    isOptional: false,
    keepsUndefined: false,
    isTag: true,
    isWritten: true,
  });
  const renamed = layout.slots.find((slot) => slot.member.name === key && slot.key !== key);
  if (renamed) {
    throw new ContractError(
      `${typeName(type!)} stores ${key} under the key ${String(renamed.key)}. Give it @Key('${key}'), or take it out of the t.object`,
    );
  }
  const view = (contract: Contract): Contract => {
    const { members, hidden, isShape, factory } = contract;
    const holder = members.find((member) => member.key === key || member.name === key);
    if (holder) return { ...contract, members: members.map((member) => (member === holder ? asTag(member) : member)) };
    const sample = sampleOf(contract) ?? {};
    if (sample[key] === tag) return { ...contract, tag: [key, tag], hidden: new Set([...hidden, key]) };
    // A plain object has nothing but its tag to say which case it is. An instance gets it only in a field of that name.
    const hasField = isShape || (Object.hasOwn(sample, key) && !hidden.has(key) && !factory);
    return {
      ...contract,
      ...(hasField ? { members: [asTag(plainMember(key, key)), ...members] } : { tag: [key, tag] }),
    };
  };
  return versionedPlan(view(layout.contract), resolver, view);
}
