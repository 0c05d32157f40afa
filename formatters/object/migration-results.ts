// What a migration function returns, made into an instance and checked.
import { within } from '../../core/error-path';
import type { FormatterContext } from '../../core/model/formatter';
import { isPlainObject, wrongValue } from '../../core/values';
import { checkInstance } from './admission';
import { type Construction, constructionOf } from './construction';
import { VERSION_NAME } from './layout';
import type { Layout, Slot } from './layout-types';
import { getMember, setMember, settleAbsent, store } from './member-values';
import { trialWriter } from './trial-write';

const constructions = new WeakMap<Layout, Construction>();

/** The result of the step from version `from`, as an instance of the class that takes it next. */
export function toInstance(result: unknown, next: Layout, from: number, context: FormatterContext): object {
  const { class: target, name } = next.contract;
  if (result instanceof target) return result;
  if (!isPlainObject(result)) throw wrongValue(`${name} from @Migrate(${from})`, result);
  return adopt(result, next, context);
}

/** Gives a migrated instance what reading gives any other: the rule for absent members, and its hooks. */
export function completeDraft(current: Layout, instance: object): object {
  for (const slot of current.slots) atMember(slot, () => settleAbsent(current, slot, instance));
  for (const hook of current.contract.afterDeserialize) hook(instance);
  return instance;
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
  const construction = constructions.get(layout) ?? constructionOf({ ...layout, isDraft: true });
  constructions.set(layout, construction);
  const target = construction.create();
  const tryToWrite = trialWriter(context);
  for (const slot of layout.slots) {
    const { name, isNullable } = slot.member;
    const value = name !== VERSION_NAME && Object.hasOwn(plain, name) ? plain[name] : undefined;
    if (value === undefined || (value === null && !isNullable && !slot.member.isOptional)) continue;
    // No constructor has vouched for these values.
    atMember(slot, () => tryToWrite(slot.formatter, value));
    store(layout, slot, target, value);
  }
  return construction.finish?.(target) ?? target;
}

function atMember(slot: Slot, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw within(error, slot.step);
  }
}
