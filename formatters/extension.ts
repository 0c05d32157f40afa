import { FormatError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import type { BytesExtension, NestedExtension } from '../core/model/options';
import type { Class } from '../core/model/types';
import { isExactly, scalarClassOf, wrongValue } from '../core/values';
import { Plan } from './plan';

/** Stores a registered class as an ext. */
export function extensionPlan(extension: BytesExtension | NestedExtension): Plan {
  const { code, class: target } = extension;
  const formatter: Formatter = {
    serialize(writer, value, context) {
      if (scalarClassOf(value) !== target && !isExactly(value, target as Class)) throw wrongValue(target.name, value);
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
  };
  return new Plan(formatter, { kind: 'extension', extensionCode: code, mayGiveAnything: true });
}
