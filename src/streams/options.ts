import type { CallOptions } from '../../core/model/options';

/** Options for one stream. */
export interface StreamOptions extends CallOptions {
  /** Cancels the source, and makes the iteration throw the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** Options for reading the items of one array. */
export interface ReadItemsOptions extends StreamOptions {
  /** The keys and indexes that lead to the array, as they are stored. By default the array is the root. */
  readonly path?: readonly (string | number)[] | undefined;
}

/** Options for writing the items of one array. */
export interface WriteItemsOptions extends StreamOptions {
  /** How many items there are, which is stored first. An array or a Set needs none. */
  readonly count?: number | undefined;
}
