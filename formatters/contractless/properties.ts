// Which properties of an undecorated class are written and read, and under which keys.
import { stepTo } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import { blaming } from '../../core/model/contract';
import type { Contract, Member } from '../../core/model/contract-types';
import { decoratedFields, inheritedProperty, sampleOf } from '../../core/model/discovery';
import type { ResolverContext } from '../../core/model/formatter';
import { type Direction, hiddenMembers, type Holder, isPrefixed, leftOutTest } from '../../core/model/hints';
import { applyNamingPolicy } from '../../core/model/naming';
import { unsetsAbsent } from '../../core/model/transform-options';
import { hasTransform } from '../../core/model/transformed-members';
import type { TypeRef } from '../../core/model/types';
import { attempt } from '../../core/values';
import { refuseMergingKeys } from '../merging-keys';
import { nullablePlan } from '../nullable';
import { plainMember } from '../object/layout';
import type { Layout, OpenMembers, OtherEntries, Slot } from '../object/layout-types';
import { isCustom, nonNilPlan } from '../plan';
import type { OpenProperties } from '../subject';
import { type Discriminator, tagSlot } from './discriminated';
import { OtherEntryReader } from './other-entries';
import { isTypedByData, propertyType } from './property-type';

/** Names in the data are not ours to choose, so only so many of them are remembered. */
const MOST_REMEMBERED = 256;

/** Of the properties that only instances or data have shown, this many get generated code. */
const MOST_LEARNED = 100;

export function keyTableOf(slots: readonly Slot[]): Layout['byKey'] {
  return new Map(slots.flatMap((slot) => [slot.key, ...slot.member.aliases].map((key) => [key, slot] as const)));
}

export class Properties implements OpenMembers {
  readonly known: readonly string[];
  readonly tag: Slot | undefined;
  /** The slots of the known fields that are stored just as they are. */
  readonly verbatim: Slot[] = [];
  readonly alwaysRead: readonly Slot[];
  private readonly initial: Record<string, unknown>;
  readonly exposed: Record<Direction, readonly string[]>;
  private readonly unread: ReadonlySet<string>;
  private readonly isLeftOut: Record<Direction, (name: string) => boolean>;
  private readonly namesByKey = new Map<string, string[]>();
  private readonly remembered = new Map<string, Slot>();
  private readonly slotsByKey = new Map<string, Slot[]>();

  constructor(
    private readonly contract: Contract,
    private readonly resolver: ResolverContext,
    private readonly discriminate: (name: string) => TypeRef | undefined,
    readonly withTag: OpenMembers['withTag'],
    discriminator: Discriminator | undefined,
  ) {
    const { class: target, hints } = contract;
    this.initial = sampleOf(contract) ?? {};
    this.unread = hiddenMembers(target, 'read', hints);
    this.isLeftOut = { write: leftOutTest(target, 'write', hints), read: leftOutTest(target, 'read', hints) };
    const exposed = (direction: Direction): string[] =>
      hints.exposed(target, direction).filter((name) => !this.isHidden(name, direction));
    this.exposed = { write: exposed('write'), read: exposed('read') };
    this.known = [...new Set([...Object.keys(this.initial), ...decoratedFields(target, hints)])];
    const readable = [...new Set([...this.known, ...this.exposed.read])];
    const isExposed = (name: string): boolean => this.exposed.read.includes(name) || this.exposed.write.includes(name);
    const keys = readable.map((name) => this.keyOf(name));
    for (const key of keys) {
      const names = readable.filter((_, index) => keys[index] === key);
      // A key that is exposed is not also for the field that happens to have its name.
      this.namesByKey.set(key, names.some(isExposed) ? names.filter(isExposed) : names);
    }
    // A name that `@Expose` gives for writing only leaves the property's own name in use for reading.
    for (const name of readable.filter((each) => !this.exposed.read.includes(each))) {
      if (!this.namesByKey.has(this.plainKeyOf(name))) this.namesByKey.set(this.plainKeyOf(name), [name]);
    }
    this.tag = discriminator && tagSlot(discriminator, this.keptTagName(discriminator));
    for (const name of this.known) this.listIfVerbatim(name, this.verbatim);
    for (const slot of this.verbatim) this.remembered.set(slot.member.name, slot);
    this.alwaysRead = (hints.options?.exposeDefaultValues ? [] : this.exposed.read)
      .filter((name) => this.isUnsetIfAbsent(name) || hints.transform(target, name, 'read'))
      .map((name) => this.slotOf(name))
      .filter(({ member, fromStored }) => member.isRead && (fromStored ?? this.isUnsetIfAbsent(member.name)));
  }

  slotNamed(name: string): Slot | undefined {
    const isWritten = this.remembered.get(name)?.member.isWritten ?? !this.isHidden(name, 'write');
    return isWritten && !(this.tag && this.keyOf(name) === this.tag.key) ? this.slotOf(name) : undefined;
  }

  slotsToWrite(names: readonly string[], from = 0): Slot[] {
    const all = names.slice(from).concat(this.exposed.write.filter((name) => !names.includes(name)));
    const slots = all.map((name) => this.slotNamed(name)).filter((slot) => slot !== undefined);
    refuseMergingKeys(slots.map(({ key }) => key));
    return this.tag ? [...slots, this.tag] : slots;
  }

  asSeen(layout: Layout): { layout: Layout; names: string[] } {
    const spelling = (name: string): string => name.toLowerCase().replaceAll('_', '');
    const taken = new Set(this.known.map(spelling));
    // Two spellings of a name may share a key, or show another naming policy. The plain code looks into that.
    const isNew = (name: string): boolean => /^[a-z]\w*$/i.test(name) && taken.size < taken.add(spelling(name)).size;
    const seen = [...this.remembered.keys()].filter(isNew).slice(0, MOST_LEARNED);
    const slots = [...this.verbatim];
    for (const name of seen) if (layout.options.unknownMembers !== 'throw') this.listIfVerbatim(name, slots, true);
    return { layout: { ...layout, slots, written: slots, byKey: keyTableOf(slots) }, names: [...this.known, ...seen] };
  }

  listed(own = this.known): OpenProperties {
    const exposed = this.exposed.write;
    const linked = [...new Set([...own, ...exposed])].flatMap(
      (name) => attempt(() => ({ name, slot: this.slotNamed(name) })) ?? [],
    );
    const isFinished = this.alwaysRead.length > 0 || this.contract.isPartial;
    return { own, exposed, linked, hasTag: this.tag !== undefined, isFinished };
  }

  otherEntries(...reading: Parameters<OpenMembers['otherEntries']>): OtherEntries {
    return new OtherEntryReader(...reading);
  }

  slotsAt(key: string): Slot[] {
    if (key === this.tag?.key) return [this.tag];
    return this.remember(this.slotsByKey, key, () => {
      const names = new Set([...this.namesAt(key), ...this.exposed.write.filter((name) => this.keyOf(name) === key)]);
      const isUsed = (name: string): boolean => !this.isHidden(name, 'read') || !this.isHidden(name, 'write');
      return [...names].filter(isUsed).map((name) => this.slotOf(name));
    });
  }

  isInitialized(name: string): boolean {
    return Object.hasOwn(this.initial, name) && this.initial[name] !== undefined;
  }

  isKnown(key: string): boolean {
    const { class: target, hints } = this.contract;
    const isDeclared = (name: string): boolean =>
      this.unread.has(name) ||
      isPrefixed(target, name, 'read', hints) ||
      hints.exposed(target, 'write').includes(name) ||
      (!(name in Object.prototype) && inheritedProperty(target.prototype as object, name)?.set !== undefined) ||
      hints.hasType(target, name) ||
      hints.transform(target, name, 'read') !== undefined;
    return key === this.tag?.key || this.namesByKey.has(key) || this.namesAt(key).some(isDeclared);
  }

  /** A key of no known property is taken for a name in camelCase, if that is what the naming policy was given. */
  private namesAt(key: string): string[] {
    const known = this.namesByKey.get(key);
    if (known) return known;
    const name = this.resolver.options.namingPolicy ? applyNamingPolicy('camelCase', key) : key;
    return this.keyOf(name) === key ? [name] : [];
  }

  private keyOf(name: string): string {
    return (
      (this.remembered.get(name)?.key as string | undefined) ??
      this.contract.hints.exposedName(this.contract.class, name) ??
      this.plainKeyOf(name)
    );
  }

  private plainKeyOf(name: string): string {
    return applyNamingPolicy(this.resolver.options.namingPolicy, name);
  }

  private isHidden(name: string, direction: Direction): boolean {
    return this.isLeftOut[direction](name);
  }

  private isUnsetIfAbsent(name: string): boolean {
    return unsetsAbsent(this.contract.hints.options) && this.exposed.read.includes(name);
  }

  /** False for a method, a getter with no setter, and all that every object inherits. */
  private isAssignable(name: string): boolean {
    const inherited = inheritedProperty(this.contract.class.prototype as object, name);
    if (name in Object.prototype || typeof this.initial[name] === 'function') return false;
    return (
      !inherited ||
      inherited.set !== undefined ||
      (inherited.writable === true && typeof inherited.value !== 'function')
    );
  }

  /** The property that gets the discriminator's name on reading, if one does. */
  private keptTagName({ key, isKept }: Discriminator): string | undefined {
    return this.namesAt(key).find(
      (name) => (isKept ?? this.known.includes(name)) && !this.isHidden(name, 'read') && this.isAssignable(name),
    );
  }

  private listIfVerbatim(name: string, list: Slot[], isLearned = false): void {
    // A property whose type cannot be linked is an error only once an instance or the data has it.
    const slot = attempt(() => this.slotNamed(name));
    if (
      !slot?.member.isRead ||
      hasTransform(this.contract.class, name, this.contract.hints) ||
      this.isUnsetIfAbsent(name) ||
      slot.within ||
      name in this.contract.class.prototype
    )
      return;
    const inner = nonNilPlan(slot.plan);
    if (isCustom(inner) || inner.kind === 'ignored' || this.slotsAt(slot.key as string).length > 1) return;
    const aliases = [this.plainKeyOf(name)].filter(
      (key) => key !== slot.key && this.namesByKey.get(key)?.join() === name,
    );
    // Plain code knows no learned name, so under `partial` it leaves what a setter has put there.
    list.push({ ...slot, member: { ...slot.member, aliases, isWhole: isLearned }, index: list.length });
  }

  private slotOf(name: string): Slot {
    return this.remember(this.remembered, name, () => blaming(this.contract.class, name, () => this.describe(name)));
  }

  private remember<T>(cache: Map<string, T>, name: string, find: () => T): T {
    let found = cache.get(name);
    if (found) return found;
    found = find();
    if (cache.size < MOST_REMEMBERED + this.known.length && name.length < MOST_REMEMBERED) cache.set(name, found);
    return found;
  }

  /** Left out, an undefined property would come back as its initializer. */
  private inPlaceOfUndefined(name: string): null | undefined {
    if (this.contract.isPartial || !this.isInitialized(name)) return undefined;
    if (this.contract.hints.options?.exposeUnsetFields === false || this.isUnsetIfAbsent(name)) return undefined;
    if (!this.resolver.options.strict) return null;
    throw new ContractError('is undefined, and would come back as null. Give it null, or set partial to keep both');
  }

  private describe(name: string): Slot {
    const { contract, resolver, initial } = this;
    const key = this.keyOf(name);
    const isExposed = this.exposed.write.includes(name);
    const member: Member = {
      ...plainMember(name, key),
      followsNamingPolicy: contract.hints.exposedName(contract.class, name) === undefined,
      isNullable: true,
      isWritten: !this.isHidden(name, 'write'),
      isRead: !this.isHidden(name, 'read') && this.isAssignable(name) && this.namesAt(key).includes(name),
    };
    const comesBack = isExposed || (this.isAssignable(name) && this.namesAt(key).includes(name));
    const rival = [...this.known, ...this.exposed.write].find(
      (other) => other !== name && this.keyOf(other) === key && !this.isHidden(other, 'write'),
    );

    const slotHolding = (holder?: Holder): Slot => {
      const { plan, write, read } = propertyType(contract, name, initial[name], resolver, this.discriminate, holder);
      const toStored = (instance: object): unknown => {
        let value = (instance as Record<string, unknown>)[name];
        if (typeof value === 'function' && !isExposed) return undefined;
        if (typeof value === 'function') value = value.call(instance);
        value = write ? write(value, () => instance) : value === undefined ? this.inPlaceOfUndefined(name) : value;
        if (value === undefined || (comesBack && (rival === undefined || Reflect.get(instance, rival) === undefined)))
          return value;
        const fault = comesBack
          ? `has the key "${key}", which ${rival} has too`
          : `would not be read back from the key "${key}"`;
        throw new ContractError(`${fault}. Rename it, or add @IgnoreMember()`);
      };
      const formatter = plan.kind === 'ignored' ? plan : nullablePlan(plan, null);
      const mayBeOmitted = Object.hasOwn(initial, name) && !write && !read;
      return {
        member,
        key,
        index: -1,
        step: stepTo(name),
        plan: formatter,
        formatter,
        mayBeOmitted,
        toStored,
        fromStored: read,
        takesNil: true,
      };
    };
    return { ...slotHolding(), within: isTypedByData(contract, name) ? slotHolding : undefined };
  }
}
