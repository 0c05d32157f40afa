import type { Contract, Member } from '../../core/model/contract-types';
import type { MemberKey } from '../../core/model/declarations';
import type { FormatterContext, ResolverContext } from '../../core/model/formatter';
import type { Direction, Holder, Transform } from '../../core/model/hints';
import type { NamingPolicy, ResolvedOptions } from '../../core/model/options';
import type { UnionTag } from '../../core/model/types';
import type { MessagePackReader } from '../../core/wire/reader';
import type { Plan } from '../plan';
import type { OpenProperties } from '../subject';

/** The name of a slot that holds the version or a discriminator. No member can have it. */
export const CONSTANT_NAME = '(constant)';

/** A member, as one serializer stores it. */
export interface Slot {
  readonly member: Member;
  /** After the naming policy. */
  readonly key: MemberKey;
  /** Its place in `Layout.slots`, or -1 for one that is not listed there. */
  readonly index: number;
  /** Its step in an error's path. */
  readonly step: string;
  readonly plan: Plan;
  /** The plan, inside the check of any `maxLength`. */
  readonly formatter: Plan;
  /** Whether `omitDefaults` may leave it out. */
  readonly mayBeOmitted: boolean;
  /** Gives what is written in place of the member's value. Undefined leaves the member out. */
  readonly toStored?: ((instance: object) => unknown) | undefined;
  /** Turns what was read into the member's value. */
  readonly fromStored?: Transform | undefined;
  /** In a class with keys: `fromStored` runs even if the data lacks the member. */
  readonly isAlwaysRead?: boolean;
  /** Under the option `transform`: whether reading can do without the member. */
  readonly mayBeAbsent?: () => boolean;
  /** Where the type depends on the data: the slot as it is for this holder. */
  readonly within?: ((holder: Holder) => Slot) | undefined;
  /** Set once nil is known to come back from this member as nil. */
  takesNil?: boolean;
  /** Set once its formatter is known to refuse nil. */
  refusesNil?: boolean;
}

/** One version of a class, as one serializer stores it: by int keys, string keys or names, or with no contract. */
export interface Layout {
  readonly contract: Contract;
  readonly options: ResolvedOptions;
  readonly version: number;
  /** True when a migration will finish the instance, so that a member without a value is not yet an error. */
  readonly isDraft: boolean;
  /** In the order in which they are written. A stored version is among them. */
  readonly slots: readonly Slot[];
  /** The slots that are written. For an array there is one entry an index, and a gap is undefined. */
  readonly written: readonly (Slot | undefined)[];
  /** The slots that are read, by key and by alias. */
  readonly byKey: ReadonlyMap<MemberKey, Slot>;
  /** Keys whose data is passed over on purpose: it is neither unknown nor kept. */
  readonly dropped: ReadonlySet<MemberKey>;
  /** Given for a contractless class. Its `slots` are then only the fields that are stored just as they are. */
  readonly open?: OpenMembers | undefined;
  readonly features: Features;
}

/**
 * The work on a class that depends on what it declares. Its layout brings it along, so that a bundle whose classes are
 * all simple can have a few lines in its place. One that is optional is asked for only where the class needs it.
 */
export interface Features {
  readonly memberPlan: (member: Member, resolver: ResolverContext, contract: Contract, initial: () => unknown) => Plan;
  readonly constructionOf: (layout: Layout) => Construction;
  /** @throws ContractError if the class could not be read, or reading would change a member of this instance. */
  readonly checkCanBeBuilt: (layout: Layout, instance: object) => void;
  /** @throws ContractError if nil in this member would come back as something else. */
  readonly checkNilIsSafe: (layout: Layout, slot: Slot, instance: object) => void;
  /** Handles the value at an index that has no member. */
  readonly passGap: Pass;
  /** Handles the items that lie beyond the last key, given the length of the array. */
  readonly passSurplus: Pass;
  readonly entriesReader?: ((layout: Layout) => ReadMembers) | undefined;
  /** Gives the check that each instance keeps its unseen state, or undefined if the class has none. */
  readonly unseenStateCheck?: (layout: Layout, sample: object) => ((instance: object) => void) | undefined;
  readonly applyNamingPolicy?: (policy: NamingPolicy | undefined, name: string) => string;
  readonly lengthLimited?: (plan: Plan, maxLength: number) => Plan;
  readonly defaultOmitter?: (layout: Layout) => OmitDefaults | undefined;
  readonly keptBy?: (instance: object, layout: Layout) => Kept | undefined;
  readonly withHooks?: (plan: Plan, layout: Layout) => Plan;
}

type Pass = (layout: Layout, at: number, target: object, reader: MessagePackReader, context: FormatterContext) => void;

type Slots = readonly (Slot | undefined)[];

/** `keepsLength` is for an array that kept items will follow. */
export type OmitDefaults = (slots: Slots, instance: object, keepsLength: boolean) => { slots: Slots; isMap: boolean };

/** Reads the `count` items or entries of the instance whose header was at `start`. */
export type ReadMembers = (
  count: number,
  target: object,
  reader: MessagePackReader,
  context: FormatterContext,
  transformed: TransformedMembers | undefined,
  others: OtherEntries | undefined,
  start: number,
) => void;

export interface Construction {
  /** What members are read into: the instance, or for a factory an array of their values. */
  readonly create: () => object;
  /** Turns that into the finished instance. Undefined where it is one already. */
  readonly finish: ((target: object) => object) | undefined;
}

/** An instance's unknown data, still encoded. */
export interface Kept {
  /** Values in the gaps of an array, by index. */
  readonly gaps: Map<number, Uint8Array>;
  /** What follows the known members: entries of a map, or items of an array. */
  readonly rest: Uint8Array[];
  /** How many entries or items are in `rest`. */
  count: number;
  /** The keys of those entries. */
  readonly keys: (MemberKey | undefined)[];
  /** The options under which it was read. */
  readonly options: ResolvedOptions;
}

/** The members of a contractless class, which are found as instances and data show them. */
export interface OpenMembers {
  /** The properties that a new instance or a decorator shows, in their likely order. */
  readonly known: readonly string[];
  /** The properties that are written or read even if an instance does not have them as its own. */
  readonly exposed: Readonly<Record<Direction, readonly string[]>>;
  /** The discriminator, which is written last. */
  readonly tag: Slot | undefined;
  /** The slots whose transforms run even if the data lacks them. */
  readonly alwaysRead: readonly Slot[];
  /** Undefined for a property that is never written. */
  slotNamed(name: string): Slot | undefined;
  /** The slots to write for an instance that has these `names`, if those before `from` are written already. */
  slotsToWrite(names: readonly string[], from?: number): Slot[];
  /** For generated code: the layout with the fields that instances and data have shown so far, and all their names. */
  asSeen(layout: Layout): { layout: Layout; names: string[] };
  /** For generated code: the properties with these names, by default the known ones. */
  listed(own?: readonly string[]): OpenProperties;
  /** The plan of the class as a case of a `t.variant`. */
  withTag(key: string, tag: UnionTag): Plan;
  /** Starts on the instance whose map is at `start`. If the reader has only single entries, `data` gives the whole. */
  otherEntries(
    layout: Layout,
    start: number,
    reader: MessagePackReader,
    context: FormatterContext,
    data?: () => object,
  ): OtherEntries;
  /** The slots that a key is for, whether or not they are read. */
  slotsAt(key: string): Slot[];
  isInitialized(name: string): boolean;
  /** False for a key that `unknownMembers` refuses. */
  isKnown(key: string): boolean;
}

/** Reads the entries of one contractless instance that are not among its layout's slots. */
export interface OtherEntries {
  /** Reads the value of a key, which started at `keyAt`. */
  read(key: string, keyAt: number, instance: object): void;
  finish(instance: object): void;
}

/** Reads the members of one instance with keys that have a `fromStored`. */
export interface TransformedMembers {
  read(slot: Slot, target: object): void;
  /** Deals with a member that the data lacks. */
  settle(slot: Slot, target: object): void;
}
