import { MessagePackSerializer } from './serializer';

let standard: MessagePackSerializer | undefined;

/** The `serializer` option, or one with the default options. */
export function serializerOf(options?: {
  readonly serializer?: MessagePackSerializer | undefined;
}): MessagePackSerializer {
  return options?.serializer ?? (standard ??= new MessagePackSerializer());
}
