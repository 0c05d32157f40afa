// Describes a contractless class by the properties that a new instance or a decorator shows.
import { memberFormatterOf } from '../../core/model/declarations';
import { t } from '../../core/model/descriptors';
import { resolveType } from '../../core/model/resolve-type';
import { hasTransform } from '../../core/model/transformed-members';
import type { Class } from '../../core/model/types';
import { attempt } from '../../core/values';
import type { Layout, Slot } from '../../formatters/object/layout-types';
import { isNullable } from '../../formatters/plan';
import type { Describer } from './describe';
import type { SchemaMember, SchemaType } from './schema';

export function describeOpenClass(describer: Describer, layout: Layout): SchemaType {
  const { class: target, hints, name } = layout.contract;
  const open = layout.open!;
  // An accessor is written only if it is exposed.
  const typed = hints.typed(target).filter((each) => !(each in target.prototype));
  // Other properties are plain data, which under the typeless resolver may name classes.
  describer.describe(resolveType(t.any), name);
  return describer.define(target, name, (owner) => ({
    kind: 'object',
    layout: 'map',
    open: true,
    ...(layout.contract.isPartial && { partial: true }),
    members: [...new Set([...open.known, ...hints.exposed(target, 'write'), ...typed])].flatMap((each) => {
      // A property whose type cannot be linked is an error only once an instance has it.
      const slot = attempt(() => open.slotNamed(each));
      return slot ? describeProperty(describer, layout, slot, `${owner}.${each}`) : [];
    }),
  }));
}

function describeProperty(describer: Describer, { contract }: Layout, slot: Slot, place: string): SchemaMember {
  const { class: target, hints } = contract;
  const { name, aliases } = slot.member;
  const plan = isNullable(slot.plan) ? slot.plan.children[0]! : slot.plan;
  const { property: tagKey, subTypes = [] } = hints.discrimination(target, name)?.discriminator ?? {};
  const discriminated = (): SchemaType =>
    describer.define(subTypes, place, () => ({
      kind: 'union',
      tagKey: tagKey!,
      cases: subTypes.map(({ name: tag, value }) => ({
        tag: typeof tag === 'number' ? tag : String(tag),
        type: describer.describe(resolveType(value as Class), place),
      })),
    }));
  const type = (): SchemaType => {
    // A function gives what is stored, or picks its class, so it may be anything.
    if (slot.within || hasTransform(target, name, hints)) return 'undeclared';
    if (memberFormatterOf(target, name)) return describer.describeFormatter(plan, place);
    return describer.describePlan(plan, place, tagKey === undefined ? undefined : discriminated);
  };
  return {
    name,
    key: slot.key,
    type: { kind: 'nullable', of: type() },
    ...(hints.transform(target, name, 'write') && { transformed: true }),
    ...(aliases.length > 0 && { aliases: [...aliases] }),
  };
}
