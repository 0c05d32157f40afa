// What code is generated from. All that the code refers to can be reached from its subject, or is a helper of ours.
// That lets `classpack generate` print the very code that is otherwise made at run time.
import type { Formatter } from '../core/model/formatter';
import type { Class, UnionTag } from '../core/model/types';
import type { KeyedCollection } from './keyed-collections';
import type { Admit } from './object/admission';
import type { Creation } from './object/constructor';
import type { Layout, Slot } from './object/layout-types';
import type { Plan } from './plan';

export type Subject =
  | { readonly kind: 'array'; readonly element: Plan }
  | { readonly kind: 'tuple'; readonly elements: readonly Plan[] }
  /** A Map or a record, or with no `value` a Set. */
  | {
      readonly kind: 'keyed';
      readonly collection: KeyedCollection;
      readonly key: Plan;
      readonly value?: Plan | undefined;
    }
  | { readonly kind: 'union'; readonly cases: readonly KnownCase[]; readonly plain: Formatter }
  | {
      readonly kind: 'variant';
      readonly tagKey: string;
      readonly cases: readonly VariantCase[];
      readonly plain: Formatter;
    }
  | ObjectSubject;

/** With `learns`, a contractless class also shows the properties that it has met so far. */
export type SubjectOf = (learns: boolean) => Subject;

export interface ObjectSubject {
  readonly kind: 'object';
  readonly layout: Layout;
  /** Shared with `plain`, since it remembers what it has checked. */
  readonly admit: Admit;
  readonly creation: Creation;
  readonly plain: Formatter;
  readonly properties: OpenProperties | undefined;
}

/** What is known of a contractless class. */
export interface OpenProperties {
  /** Those that an instance is likely to have as its own. */
  readonly own: readonly string[];
  /** Those that are written even if it does not. */
  readonly exposed: readonly string[];
  /** Both, unless a type cannot be linked. One that is never written has no slot. */
  readonly linked: readonly { readonly name: string; readonly slot: Slot | undefined }[];
  readonly hasTag: boolean;
  /** Reading has work left after the last entry. */
  readonly isFinished: boolean;
}

export interface KnownCase {
  /** The union's header and the case's tag. */
  readonly prefix: Uint8Array;
  /** Undefined if values of the case are not instances of one class. */
  readonly class: Class | undefined;
  /** Says if the class has been unregistered since. */
  readonly declaration: { readonly isRetired: boolean } | undefined;
  readonly formatter: Plan;
}

export interface VariantCase {
  readonly tag: UnionTag;
  /** `Object` for a shape. */
  readonly class: Class;
  /** It writes and reads the tag too. */
  readonly formatter: Plan;
}
