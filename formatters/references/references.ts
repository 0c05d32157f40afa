// Nerdbank.MessagePack's references: each string and object takes the next id as its writing starts,
// and a repeat is an ext that holds the id.
import { ContractError, FormatError } from '../../core/errors';
import { t } from '../../core/model/descriptors';
import type { Formatter } from '../../core/model/formatter';
import { resolveType, typeName } from '../../core/model/resolve-type';
import type { Type } from '../../core/model/types';
import { attempt, classOf, isArray, isBytes, isExactly, isObject, isPlainObject } from '../../core/values';
import type { MessagePackReader } from '../../core/wire/reader';
import { NIL, type WireType } from '../../core/wire/tokens';
import { canAffordText } from '../key-costs';
import { nullablePlan } from '../nullable';
import { kindNamed } from '../kinds';
import { isCustom, isNullable, Plan } from '../plan';
import { planOf } from '../plan-of';
import { canStandFor, holdsAnything } from './compatibility';
import { ReadReferences } from './read-references';
import { WrittenReferences } from './written-references';

/** The head of an int32. An id has that form only if a reader needs the writer's types to count up to it. */
const NEEDS_TYPES = 0xd2;
const NUMBERED_WIRE_TYPES: readonly WireType[] = ['str', 'bin', 'array', 'map'];

/** Wraps the plan of a type whose values have an identity. */
export function withReferences(given: Plan, type: Type): Plan {
  // Ids go by the declared type, whatever stores it.
  const inner = new Plan(given, { ...given, takesId: kindNamed(type.kind).takesId ?? given.takesId });
  const isUntyped = holdsAnything(type);
  if (isNullable(inner) && !isUntyped && !inner.takesId) return withoutNumberedNil(inner);
  if (inner.kind === 'ignored' || !(isUntyped || inner.takesId)) return inner;
  // Where the value decides, both sides must count alike. Instances are counted by their own class's plan.
  const isNumbered = (value: unknown): boolean =>
    typeof value === 'string' ||
    isBytes(value) ||
    isArray(value) ||
    isPlainObject(value) ||
    (inner.kind !== 'typeless' && (isExactly(value, Map) || isExactly(value, Set)));

  const formatter: Formatter = {
    serialize(writer, value, context) {
      const references = context.perMessage(WrittenReferences);
      if (isUntyped && !isNumbered(value)) {
        const plan = inner.kind === 'untyped' && isObject(value) && attempt(() => planOf(classOf(value)!, context));
        if (plan && plan.takesId) references.meetUndeclared(plan);
        return inner.serialize(writer, value, context);
      }
      // A trial trusts an instance of the right class, which in a cycle may still lack its members.
      const isInstance = type.kind === 'class' || type.kind === 'union';
      if (context.purpose === 'trial' && isInstance && canStandFor(value, resolveType(t.any), type))
        return writer.writeNil();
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
      if (id > references.needsTypesAfter) writer.writeFixedInteger(id, 'int32');
      else writer.writeInteger(id);
      writer.wrapInExtension(context.options.extensionCodes.reference, from);
    },
    deserialize(reader, context) {
      const references = (reader.watcher = context.perMessage(ReadReferences));
      if (reader.peekExtensionType() === context.options.extensionCodes.reference)
        return readReference(reader, type, references, context.options.maxBytes);
      if (isUntyped && !NUMBERED_WIRE_TYPES.includes(reader.peekType())) return inner.deserialize(reader, context);
      const entry = references.open(type);
      return references.close(entry, inner.deserialize(reader, context), reader.position);
    },
  };
  // A plan that looks nullable would have its nil handled by generated code, with no id.
  return inner.wrappedIn(formatter, { withoutId: inner, ...(isNullable(inner) && { kind: 'opaque' }) });
}

function readReference(reader: MessagePackReader, type: Type, references: ReadReferences, maxBytes: number): unknown {
  const offset = reader.position;
  const { length } = reader.readExtensionHeader();
  const end = reader.position + length;
  if (reader.bytes[reader.position] === NEEDS_TYPES) references.requireTypes(offset);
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

/** A nullable reads nil without asking its formatter, so a value that is written as nil would take an id on one side only. */
function withoutNumberedNil(nullable: Plan): Plan {
  const inner = nullable.children[0]!;
  if (!isCustom(inner)) return nullable;
  const serialize: Formatter['serialize'] = (writer, value, context) => {
    const references = context.perMessage(WrittenReferences);
    const [{ length }, { count }] = [writer, references];
    inner.serialize(writer, value, context);
    if (writer.bytes[writer.start + length] !== NIL || references.count === count) return;
    throw new ContractError('is written as nil, which its type reads as null or undefined. Store it as another value');
  };
  return nullablePlan(inner.wrappedIn({ serialize }), nullable.kind === 'nullable' ? null : undefined);
}
