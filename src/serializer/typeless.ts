import type { SerializerOptions } from '../../core/model/options';
import { entryOf } from '../../core/values';
import type { ByteInput } from '../../core/wire/input';
import { TypelessContractlessStandardResolver } from '../../resolvers/typeless-contractless-standard-resolver';
import { MessagePackSerializer } from './serializer';

let standard: MessagePackSerializer | undefined;
const byOptions = /* @__PURE__ */ new WeakMap<SerializerOptions, MessagePackSerializer>();

function serializerFor(options: SerializerOptions | undefined): MessagePackSerializer {
  standard ??= new MessagePackSerializer({ resolver: TypelessContractlessStandardResolver });
  return options ? entryOf(byOptions, options, () => standard!.with(options)) : standard;
}

/**
 * Writes and reads values with their type names, so that neither call needs a type.
 * Formatters are cached for each options object, so keep yours and do not change it.
 */
export const Typeless = {
  /** @throws ContractError for an instance of a class that has no `typeName` and is not in `knownTypes`. */
  serialize: (value: unknown, options?: SerializerOptions): Uint8Array<ArrayBuffer> =>
    serializerFor(options).serialize(value),

  /** @throws TypeMismatchError for a name that is not registered. Nothing is constructed for it. */
  deserialize: (bytes: ByteInput, options?: SerializerOptions): unknown => serializerFor(options).deserialize(bytes),
};
