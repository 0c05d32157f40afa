import type { Schema, SchemaType } from './schema';

/** A difference between a stored schema and the classes that would break stored data. */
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

/** @internal What the rules for each kind of definition work with. */
export interface Comparison {
  readonly stored: Schema;
  readonly current: Schema;
  /** Reports all that keeps data of the stored type from being read as the current one. */
  compare(stored: SchemaType, current: SchemaType, path: string): void;
  report(kind: SchemaChange['kind'], path: string, message: string): void;
}
