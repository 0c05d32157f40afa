import { FormatError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import type { BytesExtension, NestedExtension } from '../core/model/options';
import { classOf, className, hasTag, isObject, wrongValue } from '../core/values';
import { own } from './traits';

/** Stores a registered class as an ext. */
export function extensionFormatter(extension: BytesExtension | NestedExtension): Formatter {
  const { code, class: target } = extension;
  // Primitives are boxed, so that BigInt and Symbol can be registered too. Other realms' built-ins go by name.
  const isOfClass = (value: unknown): boolean => {
    const actual: unknown = value === null || value === undefined ? undefined : classOf(Object(value) as object);
    return actual === target || (isObject(value) && hasTag(value, target.name) && className(value) === target.name);
  };
  return own(
    {
      serialize(writer, value, context) {
        if (!isOfClass(value)) throw wrongValue(target.name, value);
        if ('encode' in extension) return writer.writeExtension(code, extension.encode(value));
        const { length: from, depth } = writer;
        writer.enter();
        extension.serialize(writer, value, context);
        writer.depth = depth;
        writer.wrapInExtension(code, from);
      },
      deserialize(reader, context) {
        const { position: offset, depth } = reader;
        if (reader.peekExtensionType() !== code) throw reader.mismatch(`${target.name} as ext ${code}`);
        if ('decode' in extension) return extension.decode(reader.readExtension().data);
        const { length } = reader.readExtensionHeader();
        const end = reader.position + length;
        reader.enter();
        const value = extension.deserialize(reader, context);
        reader.depth = depth;
        if (reader.position !== end) throw new FormatError(`${target.name} does not fill its ext exactly`, { offset });
        return value;
      },
    },
    { shape: { kind: 'extension', code } },
  );
}
