import type { MessagePackSerializer } from '../serializer/serializer';

/** The options of the calls that deal in JSON. */
export interface JsonOptions {
  /** Its resolver lays out the types, and its options apply, limits among them. By default, the standard one. */
  readonly serializer?: MessagePackSerializer | undefined;
}

/** The options of `deserializeEither`. */
export interface EitherOptions extends JsonOptions {
  /** The format of the input, if you know it. By default the input shows it. */
  readonly format?: 'json' | 'msgpack' | undefined;
}
