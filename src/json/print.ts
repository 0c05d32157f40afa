// MessagePack to JSON text, token by token. A schema only adds names: data that does not fit it is printed as it is.
import { FormatError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { ResolvedOptions } from '../../core/model/options';
import type { MessagePackReader } from '../../core/wire/reader';
import { TIMESTAMP_CODE } from '../../core/wire/timestamp';
import { fromTwosComplement } from '../../formatters/bigints';
import { definitionOf, LOST_SCHEMA, nonNil, rootOf, type Schema, type SchemaType } from '../schema/schema';
import { type Labels, labelsOf } from './labels';
import { base64Json, floatJson, timestampJson } from './scalars';

/** Finding the digits of a longer bigint would take more than linear time. */
const LONGEST_BIGINT = 4096;
const PAIR = 0x92;

/** Prints the next value as one line of JSON, with the names that the schema has for its root. */
export function printJson(reader: MessagePackReader, options: ResolvedOptions, schema: Schema = LOST_SCHEMA): string {
  reader.maxDepth = options.maxDepth;
  return new Printer(reader, options, schema).print(rootOf(schema));
}

class Printer {
  private isInKey = false;

  constructor(
    private readonly reader: MessagePackReader,
    private readonly options: ResolvedOptions,
    private readonly schema: Schema,
  ) {}

  print(declared: SchemaType): string {
    const { reader } = this;
    const type = nonNil(declared);
    const wireType = reader.peekType();
    if (wireType === 'ext' && reader.peekExtensionType() === TIMESTAMP_CODE)
      return timestampJson(reader.readTimestamp());
    if (wireType !== 'array' && wireType !== 'map' && wireType !== 'ext') return this.scalar(type);
    reader.enter();
    const json = wireType === 'array' ? this.array(type) : wireType === 'map' ? this.map(type) : this.extension();
    reader.depth--;
    return json;
  }

  private scalar(type: SchemaType): string {
    const { reader } = this;
    if (typeof type !== 'string' && type.kind === 'oneOrMany') return this.scalar(nonNil(type.of));
    const name = this.takeLabel(this.labels(type, 'enum'))?.json;
    if (name !== undefined) return name;
    switch (reader.peekType()) {
      case 'int': {
        const head = reader.bytes[reader.position];
        return String(head === 0xcf || head === 0xd3 ? reader.readBigInt() : reader.readRoundedInteger('int'));
      }
      case 'float':
        return floatJson(reader.readNumber());
      case 'bool':
        return String(reader.readBoolean());
      case 'str':
        return this.schema.encoding?.oldSpec && holdsBytes(type)
          ? this.bytes('str', type)
          : JSON.stringify(reader.readString());
      case 'bin':
        return this.bytes('bin', type);
      default:
        reader.tryReadNil();
        return 'null';
    }
  }

  private bytes(wireType: 'str' | 'bin', type: SchemaType): string {
    const { reader } = this;
    const bytes = reader.bytes.subarray(reader.take(reader.readHeader(wireType, wireType)), reader.position);
    const isNumber = type === 'bigint' && bytes.length > 0 && bytes.length <= LONGEST_BIGINT;
    return isNumber ? String(fromTwosComplement(bytes)) : base64Json(bytes);
  }

  private array(declared: SchemaType): string {
    const { reader } = this;
    const type = this.oneOf(declared);
    const cases = reader.bytes[reader.position] === PAIR ? this.labels(type, 'union') : undefined;
    const members = this.labels(type, 'object');
    const length = reader.readArrayHeader();
    const tagAt = reader.position;
    const chosen = this.takeLabel(cases);
    if (chosen) {
      reader.position = tagAt;
      return `{"$tag":${this.print('any')},"$type":${chosen.json},"value":${this.print(chosen.type)}}`;
    }
    let json = '';
    for (let index = 0; index < length; index++) {
      const member = members?.get(index);
      if (!members) json = this.join(json, this.print(itemOf(type, index)));
      else if (member) json = this.join(json, `${member.json}:${this.print(member.type)}`);
      else if (!reader.tryReadNil()) json = this.join(json, `"${index}":${this.print('any')}`);
    }
    return members ? `{${json}}` : `[${json}]`;
  }

  private map(declared: SchemaType): string {
    const type = typeof declared !== 'string' && declared.kind === 'oneOrMany' ? nonNil(declared.of) : declared;
    const members = this.labels(type, 'object');
    const keyType = typeof type !== 'string' && type.kind === 'map' ? type.key : 'any';
    let json = '';
    for (let left = this.reader.readMapHeader(); left > 0; left--) {
      const member = this.takeLabel(members);
      json = this.join(json, `${member?.json ?? this.key(keyType)}:${this.print(member?.type ?? itemOf(type))}`);
    }
    return `{${json}}`;
  }

  /** A key that is not a string becomes its JSON in quotes. */
  private key(type: SchemaType): string {
    const { reader, isInKey } = this;
    // Quoting doubles every backslash, so keys within keys would grow exponentially.
    if (isInKey && ['array', 'map', 'ext'].includes(reader.peekType())) return base64Json(reader.readRaw());
    this.isInKey = true;
    const json = this.print(type);
    this.isInKey = isInKey;
    return json.startsWith('"') ? json : JSON.stringify(json);
  }

  private extension(): string {
    const { reader } = this;
    const { encoding = {} } = this.schema;
    const { extensionCodes } = this.options;
    const offset = reader.position;
    const { type: code, length } = reader.readExtensionHeader();
    const end = reader.position + length;
    let json: string;
    if (code === (encoding.typelessCode ?? extensionCodes.typeless)) {
      json = `{"$type":${this.print('any')},"value":${reader.position < end ? this.print('any') : 'null'}}`;
    } else if (encoding.preserveReferences && code === (encoding.referenceCode ?? 1)) {
      json = `{"$ref":${this.print('any')}}`;
    } else {
      json = `{"$ext":${code},"data":${base64Json(reader.bytes.subarray(reader.take(length), end))}}`;
    }
    if (reader.position !== end) throw new FormatError('a value does not fill its ext', { offset });
    return json;
  }

  /** One object with int keys is an array too, but unlike a list of them it does not start with one. */
  private oneOf(type: SchemaType): SchemaType {
    if (typeof type === 'string' || type.kind !== 'oneOrMany' || !this.labels(nonNil(type.of), 'object')) return type;
    const { reader } = this;
    const start = reader.position;
    const isMany = reader.readHeader('array', 'array') === 0 || ['array', 'map'].includes(reader.peekType());
    reader.position = start;
    return isMany ? type : nonNil(type.of);
  }

  private labels(type: SchemaType, kind: 'enum' | 'union' | 'object'): Labels | undefined {
    const definition = definitionOf(this.schema, type);
    return definition?.kind === kind ? labelsOf(definition) : undefined;
  }

  /** Reads the next value only if it has a label. */
  private takeLabel(labels: Labels | undefined): ReturnType<Labels['get']> {
    if (!labels) return undefined;
    const { reader } = this;
    const start = reader.position;
    const wireType = reader.peekType();
    let label = reader.tryReadNil() ? labels.get(null) : undefined;
    if (wireType === 'str') label = labels.get(reader.readString());
    if (wireType === 'int') label = labels.get(reader.readRoundedInteger('int'));
    if (!label) reader.position = start;
    return label;
  }

  private join(json: string, item: string): string {
    const { maxBytes } = this.options;
    if (json.length + item.length > maxBytes) throw tooLarge(maxBytes, this.reader.position);
    return json === '' ? item : `${json},${item}`;
  }
}

function itemOf(type: SchemaType, index = 0): SchemaType {
  if (typeof type === 'string') return 'any';
  return 'of' in type ? type.of : 'items' in type ? (type.items[index] ?? 'any') : 'any';
}

function holdsBytes(type: SchemaType): boolean {
  return typeof type === 'string' ? type === 'bytes' || type === 'bigint' : type.kind === 'typedArray';
}
