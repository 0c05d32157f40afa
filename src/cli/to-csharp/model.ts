// What the parts of the translation share.
import type { Plan } from '../../../formatters/plan';

/** A type in C#. */
export interface CsType {
  readonly name: string;
  /** Its default is null, so a member that cannot be null needs an initializer. */
  readonly isReference?: boolean;
  /** C# finds two values equal only where JavaScript does, so a HashSet drops none. */
  readonly hasSameEquality?: boolean;
  /** What a member of this type must name, to have the same bytes. */
  readonly formatter?: string;
  /** Without that formatter, the data cannot be read at all. */
  readonly needsFormatter?: boolean;
  /** A value as C# source, if it has a short form. */
  readonly spell?: (value: unknown) => string | undefined;
}

/** Where a type was met. */
export interface Place {
  /** From the export, as errors show it. */
  readonly path: string;
  /** A name for a type that has none of its own. */
  readonly name: string;
}

export interface Declaration {
  readonly name: string;
  /** The unions that list it. A base class must come first. */
  readonly bases: string[];
  hasBaseClass: boolean;
  /** Called last, when all its bases are known. */
  print: () => string[];
}

export interface Translation {
  readonly namespace: string;
  typeOf(plan: Plan, place: Place): CsType;
  /** The same, where no attribute can name a formatter. */
  nested(plan: Plan, place: Place): CsType;
  /**
   * Declares a type once for each identity, which may be a pair, under the first of `names` that is given.
   * It has its name before `fill` runs, so that it can hold itself.
   */
  declare(
    identity: unknown,
    names: readonly (string | undefined)[],
    fill: (declaration: Declaration) => void,
  ): Declaration;
  /** The name under which the module exports a class, an enum or a descriptor. */
  exportName(value: unknown): string | undefined;
  /** Records that something has no C# form, and gives a stand-in, so that one run finds all such things. */
  refuse(place: Place, reason: string): CsType;
  /** Records what C# does differently without changing a value that the classes write. */
  note(place: Place, text: string): void;
}
