import type { Pairing } from './compare-dropped';
import type { DefinitionOf, Schema, SchemaType } from './schema';

/** A difference between a stored schema and the classes that would or may break stored data. */
export interface SchemaChange {
  /** Identifies the kind of change, and never changes. */
  readonly kind:
    | 'type-dropped'
    | 'retyped'
    | 'key-reused'
    | 'key-moved'
    | 'member-dropped'
    | 'member-required'
    | 'limit-lowered'
    | 'enum-dropped'
    | 'enum-renumbered'
    | 'tag-dropped'
    | 'tag-renumbered'
    | 'migration-missing'
    | 'version-lowered'
    | 'encoding-changed';
  /** What changed, such as `Customer.email`. */
  readonly path: string;
  /** The kind and the path, as the `accept` option takes them: `retyped:Customer.email`. */
  readonly id: string;
  /** What breaks, and the cure. */
  readonly message: string;
}

/**
 * @internal From the mildest up. Reading refuses the last, appending the last two, and the check lists all but the
 * first. Each warns of the rest, or under `strict` refuses those too.
 * - `doubtful`: often meant, as a member that is no longer read is.
 * - `unchecked`: there is nothing to compare with.
 * - `breaking`: some records may fail, or come back with another meaning.
 * - `misread`: values come back wrong, with no error.
 */
export const SEVERITIES = ['doubtful', 'unchecked', 'breaking', 'misread'] as const;

/** @internal */
export type Severity = (typeof SEVERITIES)[number];

/** @internal How well one type reads the data of another. */
export type Fit = 'safe' | Severity;

/** @internal */
export interface Finding {
  readonly change: SchemaChange;
  readonly severity: Severity;
}

/** @internal A member, a case or a root. */
export interface Typed {
  readonly type: SchemaType;
  readonly via?: readonly string[] | undefined;
}

/** @internal What the rules for each kind of definition work with. */
export interface Comparison {
  readonly stored: Schema;
  readonly current: Schema;
  readonly findings: readonly Finding[];
  /** Reports all that keeps data of the stored type from being read as the current one. */
  compare(stored: Typed, current: Typed, path: string, cure?: string): void;
  pairing(stored: DefinitionOf<'object'>, current: DefinitionOf<'object'>): Pairing;
  /** With no severity, it is the usual one for the kind. */
  report(kind: SchemaChange['kind'], path: string, message: string, severity?: Severity): void;
}
