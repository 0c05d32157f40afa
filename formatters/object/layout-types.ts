import type { Contract, Member } from '../../core/model/contract-types';
import type { MemberKey } from '../../core/model/declarations';
import type { Formatter } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';

/** A member, as one serializer stores it. */
export interface Slot {
  readonly member: Member;
  /** After the naming policy. */
  readonly key: MemberKey;
  /** Its place in `Layout.slots`. */
  readonly index: number;
  /** Its step in an error's path. */
  readonly step: string;
  readonly formatter: Formatter;
  /** Set once null is known to be safe to write here. */
  takesNil: boolean;
  /** Set once its formatter is known to refuse nil. */
  refusesNil: boolean;
}

/** One version of a class, as one serializer stores it. */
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
}
