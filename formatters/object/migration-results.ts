// What a migration function returns, made into an instance and checked.
import { ContractError } from '../../core/errors';
import type { FormatterContext } from '../../core/model/formatter';
import type { Hints } from '../../core/model/hints';
import { attempt, entryOf, isPlainObject, wrongValue } from '../../core/values';
import { checkInstance } from './admission';
import { constructionOf } from './construction';
import { CONSTANT_NAME, type Construction, type Layout, type Slot } from './layout-types';
import { atMember, getMember, setMember, settleAbsent, store } from './member-values';
import { isSameData, Scratch } from './same-data';
import { trialWriter } from './trial-write';

type Migrate = (old: never) => unknown;

const constructions = new WeakMap<Layout, Construction>();

/** The result of the step from version `from`, as an instance of the class that takes it next. */
export function toInstance(result: unknown, next: Layout, from: number, context: FormatterContext): object {
  const { class: target, name } = next.contract;
  if (result instanceof target) return result;
  if (!isPlainObject(result)) throw wrongValue(`${name} from @Migrate(${from})`, result);
  return adopt(result, next, context);
}

/** Runs a subclass's step, which takes the place of its base's and must therefore change what that changes. */
export function migrateInPlaceOf(
  replaced: Migrate,
  migrate: Migrate,
  draft: object,
  from: number,
  hints: Hints,
): unknown {
  const before = new Scratch(hints).copy({ ...draft });
  const byBase = attempt(() => replaced(new Scratch(hints).copy(draft) as never));
  const result = migrate(draft as never);
  const isUnchangedIn = (after: unknown, name: string): boolean =>
    isSameData(Reflect.get(before, name), Reflect.get(Object(after), name));
  const skipped = Object.keys(Object(byBase) as object).find(
    (name) => !isUnchangedIn(byBase, name) && isUnchangedIn(result, name),
  );
  if (skipped === undefined) return result;
  throw new ContractError(
    `its @Migrate(${from}) replaces that of its base, which changes ${skipped}. Do the base's work in it too, or to skip that, give it an old class: @Migrate(${from}, Old, step)`,
  );
}

/** Gives a migrated instance what reading gives any other: the rule for absent members, and its hooks. */
export function completeDraft(current: Layout, instance: object): object {
  if (!current.contract.isPartial)
    for (const slot of current.slots) atMember(slot, () => settleAbsent(current, slot, instance));
  for (const hook of current.contract.afterDeserialize) hook(instance);
  return instance;
}

/** In a partial class, a member that the stored version did not have is absent like any other. */
export function clearNewMembers(current: Layout, stored: Layout, draft: object): void {
  for (const slot of current.slots) {
    if (!stored.slots.some(({ member }) => member.name === slot.member.name)) clearIfPartial(current, slot, draft);
  }
}

function clearIfPartial(layout: Layout, slot: Slot, instance: object): void {
  if (layout.contract.isPartial) settleAbsent(layout, slot, instance);
}

/** Fills the instance that a cycle has been led to with what the migration gave. */
export function moveMembers({ contract, slots }: Layout, result: object, successor: object): object {
  checkInstance(result, contract.class);
  for (const { member } of slots) {
    const value = member.isRead ? getMember(member, result) : undefined;
    if (value !== undefined) setMember(member, successor, value);
  }
  return successor;
}

function adopt(plain: Record<string, unknown>, layout: Layout, context: FormatterContext): object {
  const construction = entryOf(constructions, layout, () => constructionOf({ ...layout, isDraft: true }));
  const target = construction.create();
  const tryToWrite = trialWriter(context);
  for (const slot of layout.slots) {
    const { name, isNullable } = slot.member;
    const value = name !== CONSTANT_NAME && Object.hasOwn(plain, name) ? plain[name] : undefined;
    if (value === undefined && !layout.contract.factory) clearIfPartial(layout, slot, target);
    if (value === undefined || (value === null && !isNullable && !slot.member.isOptional)) continue;
    // No constructor has vouched for these values. A transformed member's formatter is for what is stored, and cannot either.
    if (!slot.fromStored) atMember(slot, () => tryToWrite(slot.formatter, value));
    store(layout, slot, target, value);
  }
  return construction.finish?.(target) ?? target;
}
