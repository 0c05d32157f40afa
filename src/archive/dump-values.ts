// Reads a record by a stored schema, with no classes. Data that does not fit the schema is read for what it is.
import { located, stepTo, within } from '../../core/error-path';
import { entryOf, setOwn } from '../../core/values';
import { peekMember } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import { TIMESTAMP_CODE } from '../../core/wire/timestamp';
import { valuesFill } from '../../core/wire/tokens';
import { fromTwosComplement } from '../../formatters/bigints';
import { readLiteral } from '../../formatters/enum';
import { duplicate, MAP, RECORD } from '../../formatters/keyed-collections';
import { holdsOnlyArrays } from '../../formatters/one-or-many';
import { dateIfItFits } from '../../formatters/plain-data/extension-values';
import { oldRawValue } from '../../formatters/plain-data/reader';
import { typedArrayFormatter } from '../../formatters/typed-array';
import { Session } from '../engine/session';
import { type Label, type Labels, labelsOf, typelessLabelsOf } from '../json/labels';
import {
  type DefinitionOf,
  definitionOf,
  formOf,
  nonNil,
  rootOf,
  type Schema,
  type SchemaType,
  showType,
} from '../schema/schema';
import type { MessagePackSerializer } from '../serializer/serializer';

/** How to give what has no plain form of its own. */
export interface Forms {
  union(tag: unknown, name: string, value: unknown): unknown;
  tuple(items: unknown[]): unknown;
  record(entries: Map<unknown, unknown>): unknown;
  reference(id: number): unknown;
  /** Reads the next value if it knows the type better than the schema does, and otherwise gives undefined. */
  special?(type: SchemaType, session: Session): unknown;
}

const TYPED_ARRAYS = new Map(
  [
    Int8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
    BigInt64Array,
    BigUint64Array,
  ].map((each) => [each.name, typedArrayFormatter(each)]),
);

const PAIR = 0x92;
const LONGS = [0xcf, 0xd3];
const names = new WeakMap<Label, string>();

export function nameOf(label: Label): string {
  return entryOf(names, label, () => JSON.parse(label.json) as string);
}

export class Dumper {
  private readonly session: Session;
  private readonly reader: MessagePackReader;

  constructor(
    private readonly schema: Schema,
    serializer: MessagePackSerializer,
    private readonly forms: Forms,
  ) {
    this.session = new Session(serializer.engine.linker);
    this.reader = this.session.reader;
    this.reader.oldSpec = Boolean(schema.encoding?.oldSpec);
  }

  dump(record: Uint8Array): unknown {
    const root = rootOf(this.schema);
    this.reader.open(record);
    try {
      return this.read(root);
    } catch (error) {
      throw located(error, showType(root), this.reader.position);
    } finally {
      this.session.endRead();
    }
  }

  private read(declared: SchemaType): unknown {
    const { reader } = this;
    // In both, the width of an int tells a bigint from a number.
    const type = formOf(this.schema, nonNil(declared)) === 'object' ? 'typeless' : nonNil(declared);
    const wire = reader.peekType();
    if (wire === 'nil') return (reader.skip(), null);
    if (typeof type === 'string' && wire !== 'array' && wire !== 'map' && wire !== 'ext') return this.scalar(type);
    reader.enter();
    const value = this.forms.special?.(type, this.session) ?? this.readParts(type);
    reader.depth--;
    return value;
  }

  private readParts(type: SchemaType): unknown {
    const { reader } = this;
    const wire = reader.peekType();
    const definition = definitionOf(this.schema, type);
    const shape = typeof type === 'string' ? undefined : type;
    if (definition?.kind === 'union') return this.union(definition);
    if (shape?.kind === 'oneOrMany' && this.isOne(shape.of)) return this.read(shape.of);
    if (wire === 'ext') return this.extension(type);
    if (wire !== 'array' && wire !== 'map') {
      if (definition?.kind === 'enum' && !definition.literal) return this.enumValue(definition);
      const typed = shape?.kind === 'typedArray' ? TYPED_ARRAYS.get(shape.name) : undefined;
      if (typed) return typed.deserialize(reader, this.session);
      if (formOf(this.schema, type) === 'BigInteger') return this.scalar('bigint');
      return this.scalar(shape?.kind === 'typedArray' ? 'bytes' : 'any');
    }
    if (definition?.kind === 'object') return this.object(labelsOf(definition));
    const inner = type === 'typeless' ? type : 'any';
    const of = shape && 'of' in shape ? shape.of : inner;
    if (wire === 'array') {
      const items = this.items((index) => (shape?.kind === 'tuple' ? (shape.items[index] ?? 'any') : of));
      return shape?.kind === 'tuple' ? this.forms.tuple(items) : items;
    }
    const entries = this.entries(shape?.kind === 'map' ? shape.key : inner, of);
    if (shape?.kind === 'map' || [...entries.keys()].some((key) => typeof key !== 'string')) return entries;
    return shape?.kind === 'record' ? this.forms.record(entries) : objectOf(entries);
  }

  private scalar(type: string): unknown {
    const { reader } = this;
    const isBigint =
      type === 'typeless'
        ? LONGS.includes(reader.bytes[reader.position]!)
        : type === 'int64' || type === 'uint64' || type === 'bigint';
    switch (reader.peekType()) {
      case 'int': {
        const { position } = reader;
        const value = isBigint ? NaN : reader.readRoundedInteger('int');
        if (Number.isSafeInteger(value)) return value;
        reader.position = position;
        return reader.readBigInt();
      }
      case 'float':
        return reader.readNumber();
      case 'bool':
        return reader.readBoolean();
      case 'str':
        if (!reader.oldSpec) return reader.readString();
        if (type !== 'bytes' && !isBigint) return oldRawValue(reader.readBytes());
    }
    const bytes = reader.readBytes();
    return type === 'bigint' && bytes.length > 0 ? fromTwosComplement(bytes) : bytes;
  }

  private enumValue(definition: DefinitionOf<'enum'>): unknown {
    const value = this.scalar('any');
    const label = labelOf(labelsOf(definition), value);
    return label ? nameOf(label) : value;
  }

  private union(definition: DefinitionOf<'union'>): unknown {
    const { reader } = this;
    const { cases, tagKey, untagged } = definition;
    if (untagged || tagKey !== undefined) {
      const stored = untagged ? reader.peekType() : peekMember(reader, tagKey!, readLiteral);
      const found = cases.find(({ tag }) => (untagged ? String(tag).split(' ') : [tag]).includes(stored as string));
      return this.read(found?.type ?? 'any');
    }
    const start = reader.position;
    const isTagged = reader.bytes[start] === PAIR ? reader.readArrayHeader() : this.isDiscriminatorObject();
    const tag = isTagged ? this.read('any') : undefined;
    const label = labelOf(labelsOf(definition), tag);
    if (label) return this.forms.union(tag, caseName(definition, label, tag), this.read(label.type));
    reader.position = start;
    return this.read('any');
  }

  /** Nerdbank may store a union as `{ tag: value }`. */
  private isDiscriminatorObject(): boolean {
    return this.reader.bytes[this.reader.position] === 0x81 && this.reader.readMapHeader() === 1;
  }

  /** A value that has no member keeps its key for a name. */
  private object(members: Labels): object {
    const { reader } = this;
    const isArray = reader.peekType() === 'array';
    const count = isArray ? reader.readArrayHeader() : reader.readMapHeader();
    const object: Record<string, unknown> = {};
    for (let index = 0; index < count; index++) {
      const at = reader.position;
      const key = isArray ? index : this.read('any');
      if (typeof key !== 'string' && typeof key !== 'number') throw reader.mismatch("a member's key", at);
      const member = members.get(key);
      if (!member && isArray && reader.tryReadNil()) continue;
      const name = member ? nameOf(member) : String(key);
      try {
        const value = this.read(member?.type ?? 'any');
        if (!member) RECORD.add(object, name, value, at, this.session);
        else if (Object.hasOwn(object, name)) throw duplicate(name, at);
        else setOwn(object, name, value);
      } catch (error) {
        throw within(error, stepTo(name));
      }
    }
    return object;
  }

  private items(typeAt: (index: number) => SchemaType): unknown[] {
    const items: unknown[] = [];
    try {
      for (let left = this.reader.readArrayHeader(); left > 0; left--) items.push(this.read(typeAt(items.length)));
    } catch (error) {
      throw within(error, `[${items.length}]`);
    }
    return items;
  }

  private entries(keyType: SchemaType, valueType: SchemaType): Map<unknown, unknown> {
    const entries = MAP.create();
    for (let left = this.reader.readMapHeader(); left > 0; left--) {
      const at = this.reader.position;
      const key = this.read(keyType);
      try {
        MAP.add(entries, key, this.read(valueType), at, this.session);
      } catch (error) {
        throw within(error, stepTo(key));
      }
    }
    return entries;
  }

  private extension(type: SchemaType): unknown {
    const { reader } = this;
    const { preserveReferences, referenceCode = 1, typelessCode = 100 } = this.schema.encoding ?? {};
    if (reader.peekExtensionType() === TIMESTAMP_CODE) {
      const timestamp = reader.readTimestamp();
      return type === 'timestamp' || timestamp.nanoseconds % 1e6 !== 0 ? timestamp : dateIfItFits(timestamp);
    }
    const start = reader.position;
    const { type: code, length } = reader.readExtensionHeader();
    const end = reader.position + length;
    const holds = (most: number, ...first: string[]): boolean =>
      length > 0 && valuesFill(reader.bytes, reader.position, end, most) && first.includes(reader.peekType());
    if (preserveReferences && code === referenceCode && holds(1, 'int'))
      return this.forms.reference(reader.readInteger());
    if (code === typelessCode && holds(2, 'str', 'int')) {
      const $type = this.scalar('any');
      const known = labelOf(typelessLabelsOf(this.schema), $type)?.type;
      if (reader.position === end) return { $type, value: null };
      return { $type, value: known ? this.read(known) : this.readDotnet(String($type)) };
    }
    reader.position = start;
    return reader.readExtension();
  }

  /** A typeless value whose name the schema does not list. */
  private readDotnet(name: string): unknown {
    if (name.startsWith('System.Numerics.BigInteger')) return this.read('bigint');
    const value = this.read(name.startsWith('System.Collections.') ? 'typeless' : 'any');
    return /^System\.DateTime(,|$)/.test(name) && typeof value === 'bigint' ? (dateOfTicks(value) ?? value) : value;
  }

  /** Where one value is an array too, only the look of the data tells it from a list of them. */
  private isOne(type: SchemaType): boolean {
    if (this.reader.peekType() !== 'array') return true;
    const one = definitionOf(this.schema, nonNil(type));
    const isArray = one?.kind === 'union' || (one?.kind === 'object' && one.layout === 'array');
    return isArray && !holdsOnlyArrays(this.reader);
  }
}

const [UTC_KIND, TICKS_PER_MILLISECOND, TICKS_BEFORE_1970] = [1n, 10_000n, 621_355_968_000_000_000n];

/** Undefined for a native DateTime that no Date stands for exactly. */
function dateOfTicks(stored: bigint): Date | undefined {
  const ticks = BigInt.asUintN(62, stored) - TICKS_BEFORE_1970;
  const isDate = stored >> 62n === UTC_KIND && ticks % TICKS_PER_MILLISECOND === 0n;
  return isDate ? new Date(Number(ticks / TICKS_PER_MILLISECOND)) : undefined;
}

export function objectOf(entries: Map<unknown, unknown>): object {
  return Object.fromEntries(entries) as object;
}

function labelOf(labels: Labels, key: unknown): Label | undefined {
  return key === null || typeof key === 'string' || typeof key === 'number' ? labels.get(key) : undefined;
}

const caseNames = new WeakMap<Label, string>();

/** Two cases of one type differ by their tags. */
export function caseName({ cases }: DefinitionOf<'union'>, label: Label, tag: unknown): string {
  return entryOf(caseNames, label, () => {
    const isShared = cases.some((each) => each.tag !== tag && showType(each.type) === showType(label.type));
    return isShared ? `${nameOf(label)}[${String(tag)}]` : nameOf(label);
  });
}
