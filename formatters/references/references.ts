// Nerdbank.MessagePack's references: each string and object takes the next id as its writing starts,
// and a repeat is an ext that holds the id.
import { FormatError } from '../../core/errors';
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { typeName } from '../../core/model/resolve-type';
import type { Type } from '../../core/model/types';
import { isArray, isBytes, isExactly, isObject, isPlainObject } from '../../core/values';
import type { MessagePackReader } from '../../core/wire/reader';
import type { WireType } from '../../core/wire/tokens';
import { canAffordText } from '../key-costs';
import { own, traitsOf } from '../traits';
import { canStandFor, holdsAnything } from './compatibility';
import { takesIds } from './numbered';
import { ReadReferences } from './read-references';
import { WrittenReferences } from './written-references';

const NUMBERED_KINDS: readonly Type['kind'][] = [
  'string',
  'bytes',
  'url',
  'regexp',
  'typedArray',
  'array',
  'tuple',
  'set',
  'map',
  'record',
  'class',
  'union',
];
const NUMBERED_WIRE_TYPES: readonly WireType[] = ['str', 'bin', 'array', 'map'];

/** Wraps the formatter of a type whose values have an identity. */
export function withReferences(type: Type, inner: Formatter): Formatter {
  const { shape } = traitsOf(inner);
  const isOpen = holdsAnything(type);
  const hasIdentity = isOpen || NUMBERED_KINDS.includes(type.kind) || takesIds(inner);
  if (shape.kind === 'ignored' || !hasIdentity) return inner;
  // Where the value decides, both sides must count alike. Instances are counted by their own class's formatter.
  const isNumbered = (value: unknown): boolean =>
    typeof value === 'string' ||
    isBytes(value) ||
    isArray(value) ||
    isPlainObject(value) ||
    (shape.kind !== 'typeless' && (isExactly(value, Map) || isExactly(value, Set)));

  function readReference(reader: MessagePackReader, references: ReadReferences, maxBytes: number): unknown {
    const offset = reader.position;
    const { length } = reader.readExtensionHeader();
    const end = reader.position + length;
    const id = reader.readInteger();
    if (reader.position !== end) throw new FormatError('a reference does not fill its ext', { offset });
    const entry = references.resolve(id, offset, maxBytes);
    if (entry.successor && canStandFor(entry.successor.instance, entry.type, type)) {
      entry.successor.isReferredTo = true;
      return entry.successor.instance;
    }
    if (canStandFor(entry.value, entry.type, type)) return entry.value;
    throw reader.mismatch(typeName(type), offset, `It refers to a value that was read as ${typeName(entry.type)}`);
  }

  return own(
    {
      serialize(writer, value, context) {
        if (isOpen && !isNumbered(value)) return inner.serialize(writer, value, context);
        const references = context.perMessage(WrittenReferences);
        const isShareable =
          isObject(value) ||
          (typeof value === 'string' && context.options.internStrings && canAffordText(references, value, context));
        const id = isShareable ? references.find(value, type, context) : undefined;
        if (id === undefined) {
          const entry = references.open(isShareable ? value : undefined, type);
          inner.serialize(writer, value, context);
          entry.isOpen = false;
          return;
        }
        const from = writer.length;
        writer.writeInteger(id);
        writer.wrapInExtension(context.options.extensionCodes.reference, from);
      },
      deserialize(reader: MessagePackReader, context: FormatterContext) {
        const references = (reader.watcher = context.perMessage(ReadReferences));
        if (reader.peekExtensionType() === context.options.extensionCodes.reference)
          return readReference(reader, references, context.options.maxBytes);
        if (isOpen && !NUMBERED_WIRE_TYPES.includes(reader.peekType())) return inner.deserialize(reader, context);
        const entry = references.open(type);
        return references.close(entry, inner.deserialize(reader, context), reader.position);
      },
    },
    { shape, untracked: inner },
  );
}
