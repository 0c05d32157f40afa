// What a schema needs to know of one of our own formatters, where its kind and its descriptor's name do not tell.
import type { Formatter } from '../core/model/formatter';
import type { IntegerWidth } from '../core/wire/writer';
import type { Directory } from './typeless/directory';

export interface Notes {
  /** The name of the layout, where a resolver has given a type another than its own. */
  readonly form?: string;
  /** Of a .NET enum, with `[Flags]` or without. */
  readonly flags?: {
    readonly width: IntegerWidth;
    readonly members: ReadonlyMap<string, bigint>;
    /** It is written by name, whatever the resolver. */
    readonly byName: boolean;
  };
  /** Of a typeless value: what the names in the data stand for. */
  readonly directory?: Directory;
}

/** The notes stay with a plan as it is linked and wrapped. */
export function noted<F extends Formatter>(notes: Notes, plan: F): F {
  return Object.assign(plan, { notes });
}

export function notesOf(plan: Formatter): Notes {
  return (plan as { notes?: Notes }).notes ?? {};
}
