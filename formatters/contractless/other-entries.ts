import { ContractError } from '../../core/errors';
import type { FormatterContext } from '../../core/model/formatter';
import { applyNamingPolicy } from '../../core/model/naming';
import { unsetsAbsent } from '../../core/model/transform-options';
import { quote, setOwn } from '../../core/values';
import { seekKey } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import { checkpoint } from '../checkpoint';
import { admitName } from '../key-costs';
import type { Layout, OtherEntries, Slot } from '../object/layout-types';
import { atMember, givenTwice, setMember } from '../object/member-values';
import { passUnread, unknownMember } from '../object/unknown-members';
import { dataAt } from './transformed';

const POLICIES = [undefined, 'camelCase', 'PascalCase', 'snake_case', 'kebab-case'] as const;

export class OtherEntryReader implements OtherEntries {
  private readonly seen = new Set<string>();
  private plain: object | undefined;

  constructor(
    private readonly layout: Layout,
    /** Where the instance's map starts. */
    private readonly start: number,
    private readonly reader: MessagePackReader,
    private readonly context: FormatterContext,
    private readonly data?: () => object,
  ) {}

  read(key: string, keyAt: number, instance: object): void {
    const { layout, reader, context } = this;
    admitName(key, keyAt, context);
    if (layout.options.unknownMembers === 'throw' && !layout.open!.isKnown(key))
      throw unknownMember(layout, key, keyAt, reader);
    const slots = layout.open!.slotsAt(key);
    if (context.purpose === 'archive' && !layout.open!.isKnown(key)) this.refuseOtherSpelling(key, slots.length === 0);
    const readers = slots.filter(({ member }) => member.isRead);
    if (readers.length === 0) passUnread(slots[0], reader, context);
    for (const slot of readers) {
      // Several members may be exposed under one name, and each reads the value for itself.
      const rewind = slot === readers.at(-1) ? undefined : checkpoint(reader, context);
      atMember(slot, () =>
        this.readInto(slot.within?.({ object: this.source(), newObject: instance }) ?? slot, instance),
      );
      rewind?.();
    }
  }

  /** class-transformer also runs the transforms of exposed properties that the data lacks. */
  finish(instance: object): void {
    const { open, contract, slots } = this.layout;
    for (const name of contract.isPartial ? open!.known : []) {
      const isAbsent =
        open!.isInitialized(name) && !this.seen.has(name) && !slots.some(({ member }) => member.name === name);
      if (isAbsent && open!.slotNamed(name)?.member.isRead) Reflect.set(instance, name, undefined);
    }
    for (const slot of this.layout.open!.alwaysRead) {
      if (this.seen.has(slot.member.name) || contract.isPartial) continue;
      const value = atMember(slot, () => slot.fromStored?.(undefined, this.source));
      if (value !== undefined || unsetsAbsent(contract.hints.options))
        atMember(slot, () => setMember(slot.member, instance, value));
    }
  }

  /** An archive's schema lacks the keys of contractless classes, so only the data shows another naming policy. */
  private refuseOtherSpelling(key: string, isDropped: boolean): void {
    const { open } = this.layout;
    const name = open!.known.find((each) => POLICIES.some((policy) => applyNamingPolicy(policy, each) === key));
    // A member that has an initializer is in every record. Another may be absent beside a property of a like name.
    const expected =
      name !== undefined && (isDropped || open!.isInitialized(name)) ? open!.slotNamed(name)?.key : undefined;
    const { position } = this.reader;
    this.reader.position = this.start;
    if (expected !== undefined && !seekKey(this.reader, expected)) {
      throw new ContractError(`has ${name} under the key ${quote(key)}. Read it with the naming policy that wrote it`);
    }
    this.reader.position = position;
  }

  private readInto({ member, formatter, fromStored }: Slot, instance: object): void {
    if (this.seen.size === this.seen.add(member.name).size) throw givenTwice(this.reader.position);
    const stored = formatter.deserialize(this.reader, this.context);
    const value = fromStored ? fromStored(stored, this.source) : stored;
    const setsUndefined = fromStored && this.layout.options.transform?.exposeUnsetFields !== false;
    if (value !== undefined || setsUndefined) setOwn(instance as Record<string, unknown>, member.name, value);
  }

  private readonly source = (): object =>
    (this.plain ??= this.data?.() ?? dataAt(this.start, this.reader, this.context));
}
