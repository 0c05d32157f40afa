// MessagePack to JSON text, token by token. A schema only adds names: data that does not fit it is printed as it is.
import { stepTo, within } from '../../core/error-path';
import { FormatError } from '../../core/errors';
import type { ResolvedOptions } from '../../core/model/options';
import { printable, quote } from '../../core/values';
import { integerOrNaN, peekMember } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import { TIMESTAMP_CODE } from '../../core/wire/timestamp';
import { valuesFill, wireTypeOf } from '../../core/wire/tokens';
import { decodeUtf8 } from '../../core/wire/utf8-decode';
import { fitsAnInt, fromTwosComplement } from '../../formatters/bigints';
import { readLiteral } from '../../formatters/enum';
import { kindNamed } from '../../formatters/kinds';
import { holdsOnlyArrays } from '../../formatters/one-or-many';
import { definitionOf, formOf, LOST_SCHEMA, nonNil, rootOf, type Schema, type SchemaType } from '../schema/schema';
import { KeySet } from './key-set';
import { type Label, type Labels, labelsOf, typelessLabelsOf } from './labels';
import type { Names } from './names';
import { TextOutput } from './output';
import { base64Json, floatJson, timestampJson } from './scalars';

/** Finding the digits of a longer bigint would take more than linear time. */
const LONGEST_BIGINT = 4096;
const PAIR = 0x92;

/**
 * Prints the next value as one line of JSON, with the names that the schema has for its root. For `people`, enum
 * values and union cases have names too, and keys may repeat. For `programs`, `JSON.parse` loses no entry.
 */
export function printJson(
  reader: MessagePackReader,
  options: ResolvedOptions,
  names: Names = { schema: LOST_SCHEMA },
  audience: 'people' | 'programs' = 'programs',
): string {
  reader.maxDepth = options.maxDepth;
  return new Printer(reader, options, names, audience === 'people').textOf(rootOf(names.schema));
}

class Printer {
  private output: TextOutput;
  private isInKey = false;
  private readonly schema: Schema;

  constructor(
    private readonly reader: MessagePackReader,
    private readonly options: ResolvedOptions,
    private readonly names: Names,
    private readonly isForPeople: boolean,
  ) {
    this.output = new TextOutput(options.maxBytes);
    this.schema = names.schema;
  }

  /** Gives the next value's JSON, and adds nothing to the output. */
  textOf(type: SchemaType): string {
    const outer = this.output;
    const inner = (this.output = new TextOutput(this.options.maxBytes));
    this.print(type);
    this.output = outer;
    return inner.text();
  }

  private print(declared: SchemaType): void {
    const { reader, output } = this;
    const type = this.caseOf(nonNil(declared));
    this.names.observe?.(type, false);
    const spelledAs = type === 'typeless' && this.names.behind ? typelessName(reader, this.options) : undefined;
    if (spelledAs) output.add(`{"$type":"${spelledAs}","value":`);
    this.printBare(type);
    if (spelledAs) output.add('}');
  }

  /** The case of the next value, where the type is a union whose tag is not beside the value. */
  private caseOf(type: SchemaType): SchemaType {
    const { reader } = this;
    const union = definitionOf(this.schema, type);
    if (union?.kind !== 'union' || (!union.untagged && union.tagKey === undefined)) return type;
    const tag = union.untagged ? reader.peekType() : peekMember(reader, union.tagKey!, readLiteral);
    if (union.untagged && tag === 'float' && !this.isForPeople) this.checkIsFinite();
    const found = union.cases.find((each) =>
      union.untagged
        ? String(each.tag)
            .split(' ')
            .includes(tag as string)
        : each.tag === tag,
    );
    const inner = nonNil(found?.type ?? 'any');
    // A forged schema could make a union its own case.
    reader.enter();
    const chosen = this.caseOf(inner);
    reader.depth--;
    return chosen;
  }

  private checkIsFinite(): void {
    const { position: offset } = this.reader;
    const value = this.reader.readNumber();
    if (!Number.isFinite(value))
      throw new FormatError(`JSON spells ${value} as a string, which t.either takes for another case. Use t.union`, {
        offset,
      });
    this.reader.position = offset;
  }

  private printBare(type: SchemaType): void {
    const { reader, output } = this;
    const wireType = reader.peekType();
    if (wireType === 'ext' && reader.peekExtensionType() === TIMESTAMP_CODE)
      return output.add(timestampJson(reader.readTimestamp()));
    if (wireType !== 'array' && wireType !== 'map' && wireType !== 'ext') return output.add(this.scalar(type));
    reader.enter();
    if (wireType === 'array') this.array(type);
    else if (wireType === 'map') this.map(type);
    else this.extension(type === 'typeless');
    reader.depth--;
  }

  private scalar(type: SchemaType): string {
    const { reader } = this;
    if (typeof type !== 'string' && type.kind === 'oneOrMany') return this.scalar(nonNil(type.of));
    const hasNames =
      this.isForPeople && !(definitionOf(this.schema, type) as { literal?: boolean } | undefined)?.literal;
    const name = hasNames ? this.takeLabel(this.labels(type, 'enum'))?.json : undefined;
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
        return (this.schema.encoding?.oldSpec ?? this.options.oldSpec)
          ? this.bytes('str', type)
          : JSON.stringify(reader.readString());
      case 'bin':
        return this.bytes('bin', type);
      default:
        reader.tryReadNil();
        return 'null';
    }
  }

  /** The old spec has one type for text and bytes. What is not UTF-8 can only be bytes. */
  private bytes(wireType: 'str' | 'bin', type: SchemaType): string {
    const { reader } = this;
    const bytes = reader.bytes.subarray(reader.take(reader.readHeader(wireType, wireType)), reader.position);
    const text =
      wireType === 'str' && !holdsBytes(type) && !this.isBigint(type) ? decodeUtf8(bytes, 0, bytes.length) : undefined;
    if (text !== undefined) return JSON.stringify(text);
    if (!this.isBigint(type) || bytes.length === 0 || bytes.length > LONGEST_BIGINT) return base64Json(bytes);
    const integer = fromTwosComplement(bytes);
    return (this.isForPeople && type === 'bigint') || fitsAnInt(integer) ? String(integer) : `"${integer}"`;
  }

  private isBigint(type: SchemaType): boolean {
    return type === 'bigint' || formOf(this.schema, type) === 'BigInteger';
  }

  private array(declared: SchemaType): void {
    const { reader, output } = this;
    const type = this.oneOf(declared);
    const cases = reader.bytes[reader.position] === PAIR ? this.labels(type, 'union') : undefined;
    const labels = this.members(type);
    const members = this.names.isUnnamed ? undefined : labels;
    const length = reader.readArrayHeader();
    if (cases && this.tryUnion(cases)) return;
    output.add(members ? '{' : '[');
    let index = 0;
    try {
      for (let comma = ''; index < length; index++) {
        const member = labels?.get(index);
        if (members && !member && reader.tryReadNil()) continue;
        output.add(members ? `${comma}${member?.json ?? `"${index}"`}:` : comma);
        this.print(member?.type ?? itemOf(type, index));
        comma = ',';
      }
    } catch (error) {
      const member = members?.get(index);
      throw within(error, member ? stepOf(member.json) : `[${index}]`);
    }
    output.add(members ? '}' : ']');
  }

  /** Prints the two items of a pair, if the first is a known tag. */
  private tryUnion(cases: Labels): boolean {
    const { reader, output } = this;
    const start = reader.position;
    const chosen = this.takeLabel(cases);
    if (!chosen) return false;
    reader.position = start;
    const tag = this.scalar('any');
    output.add(this.isForPeople ? `{"$tag":${tag},"$type":${chosen.json},"value":` : `[${tag},`);
    this.print(chosen.type);
    output.add(this.isForPeople ? '}' : ']');
    return true;
  }

  private map(declared: SchemaType): void {
    const { reader, output } = this;
    const type = typeof declared !== 'string' && declared.kind === 'oneOrMany' ? nonNil(declared.of) : declared;
    const members = this.members(type);
    const keyType = typeof type !== 'string' && type.kind === 'map' ? type.key : undefined;
    const count = reader.readMapHeader();
    const seen = this.isForPeople || count < 2 ? undefined : new KeySet();
    output.add('{');
    for (let index = 0; index < count; index++) {
      const offset = reader.position;
      // A string key is a name already, and one that was chosen for other programs to see.
      const keepsKey = !this.isForPeople && (reader.peekType() === 'str' || this.names.isUnnamed);
      const member = this.takeLabel(members);
      if (keepsKey) reader.position = offset;
      if (!member) this.names.observe?.(keyType ?? 'any', true);
      const key = member && !keepsKey ? member.json : this.key(keyType ?? 'any');
      if (keyType && this.names.behind) this.checkKey(keyType, key, offset);
      if (seen && !seen.add(key.slice(1, -1))) {
        throw new FormatError(`two keys of a map are both ${quote(JSON.parse(key) as string)} in JSON`, { offset });
      }
      output.add(`${index > 0 ? ',' : ''}${key}:`);
      try {
        this.print(member?.type ?? itemOf(type));
      } catch (error) {
        throw within(error, stepOf(key));
      }
    }
    output.add('}');
  }

  /** Reading takes a key for text wherever its type could be text. */
  private checkKey(declared: SchemaType, json: string, offset: number): void {
    const type = nonNil(declared);
    const text = JSON.parse(json) as string;
    const union = definitionOf(this.schema, type);
    const mayBeText =
      (union?.kind === 'union' && union.untagged && union.cases.some(({ tag }) => String(tag).includes('str'))) ||
      type === 'any' ||
      type === 'typeless' ||
      (typeof type === 'string' && kindNamed(type)?.wire === 'str') ||
      this.labels(type, 'enum')?.get(text);
    if (!mayBeText || wireTypeOf(this.reader.bytes[offset]!) === 'str') return;
    throw new FormatError(
      `the key ${printable(text)} is not a string, and JSON would make it one. Give the keys one type. To only look at the data, convert it with no type`,
      { offset },
    );
  }

  /** A key that is not a string becomes its JSON in quotes. */
  private key(type: SchemaType): string {
    const { reader, isInKey } = this;
    const wireType = reader.peekType();
    const isScalar = wireType !== 'array' && wireType !== 'map' && wireType !== 'ext';
    // Quoting doubles every backslash, so keys within keys would grow exponentially.
    if (isInKey && !isScalar) return base64Json(reader.readRaw());
    this.isInKey = true;
    const json = isScalar ? this.scalar(nonNil(type)) : this.textOf(type);
    this.isInKey = isInKey;
    return json.startsWith('"') ? json : JSON.stringify(json);
  }

  private extension(isTypeless: boolean): void {
    const { reader, output } = this;
    const { encoding } = this.schema;
    const { extensionCodes, preserveReferences } = this.options;
    const { type: code, length } = reader.readExtensionHeader();
    const end = reader.position + length;
    const isReference =
      (encoding?.preserveReferences ?? preserveReferences) &&
      code === (encoding?.referenceCode ?? extensionCodes.reference);
    if (code === (encoding?.typelessCode ?? extensionCodes.typeless) && this.fills(end, ['str', 'int'], 2)) {
      const name = this.scalar('any');
      const tag = JSON.parse(name) as string | number;
      const names = isTypeless ? this.names.behind?.(tag) : undefined;
      const stored = typelessLabelsOf(this.schema).get(tag);
      output.add(`{"$type":${name},"value":`);
      if (reader.position === end) output.add('null');
      else if (names) output.add(new Printer(reader, this.options, names, false).textOf(rootOf(names.schema)));
      else if (stored) this.print(stored.type);
      else this.print(name.startsWith('"System.Numerics.BigInteger') ? 'bigint' : 'any');
      output.add('}');
    } else if (isReference && this.fills(end, ['int'], 1)) output.add(`{"$ref":${this.scalar('any')}}`);
    else output.add(`{"$ext":${code},"data":${base64Json(reader.bytes.subarray(reader.take(length), end))}}`);
  }

  /** Whether up to `most` values fill the payload. If not, someone else has given the ext's code another meaning. */
  private fills(end: number, firstTypes: readonly unknown[], most: number): boolean {
    const { bytes, position } = this.reader;
    return (
      position < end && firstTypes.includes(wireTypeOf(bytes[position]!)) && valuesFill(bytes, position, end, most)
    );
  }

  /** Where one value is an array too, only the look of the data tells it from a list of them. */
  private oneOf(type: SchemaType): SchemaType {
    if (typeof type === 'string' || type.kind !== 'oneOrMany') return type;
    const one = nonNil(type.of);
    const definition = definitionOf(this.schema, one);
    const isArray = definition?.kind === 'union' || (definition?.kind === 'object' && definition.layout === 'array');
    return isArray && !holdsOnlyArrays(this.reader) ? one : type;
  }

  /** The members of the version that comes next. One that the schema does not know has no names. */
  private members(type: SchemaType): Labels | undefined {
    const current = definitionOf(this.schema, type);
    if (current?.kind !== 'object') return undefined;
    const { version, versionKey, earlier } = current;
    if (versionKey === undefined || this.isForPeople) return labelsOf(current);
    const stored =
      peekMember(this.reader, versionKey, integerOrNaN, current.layout === 'map' || current.partial === true) ?? 1;
    const definition = stored === version ? current : definitionOf(this.schema, earlier?.[stored - 1] ?? 'any');
    return definition?.kind === 'object' ? labelsOf(definition, versionKey) : undefined;
  }

  private labels(type: SchemaType, kind: 'enum' | 'union'): Labels | undefined {
    const definition = definitionOf(this.schema, type);
    return definition?.kind === kind ? labelsOf(definition) : undefined;
  }

  /** Reads the next value only if it has a label. */
  private takeLabel(labels: Labels | undefined): Label | undefined {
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
}

/** The name that a typeless value needs in JSON, where its own spelling would be read as something else. */
function typelessName(
  reader: MessagePackReader,
  { extensionCodes, preserveReferences }: ResolvedOptions,
): string | undefined {
  const { position: start, bytes } = reader;
  const [type, code] = [reader.peekType(), reader.peekExtensionType()];
  let name = { 0xcf: 'System.UInt64', 0xd3: 'System.Int64' }[bytes[start]!];
  if (type === 'bin') name = 'System.Byte[]';
  else if (code === TIMESTAMP_CODE) name = '$timestamp';
  else if (
    code !== undefined &&
    code !== extensionCodes.typeless &&
    !(preserveReferences && code === extensionCodes.reference)
  )
    name = '$ext';
  else if (type === 'float' && !Number.isFinite(reader.readNumber())) name = 'System.Double';
  else if (bytes[start] === 0x82 && ['$type', 'value'].every((key) => peekMember(reader, key, () => true)))
    name = '$object';
  reader.position = start;
  return name;
}

function stepOf(keyJson: string): string {
  return stepTo(JSON.parse(keyJson));
}

function itemOf(type: SchemaType, index = 0): SchemaType {
  if (typeof type === 'string') return type === 'typeless' ? type : 'any';
  return 'of' in type ? type.of : 'items' in type ? (type.items[index] ?? 'any') : 'any';
}

function holdsBytes(type: SchemaType): boolean {
  return typeof type === 'string'
    ? ['bin', 'bigint'].includes(kindNamed(type)?.wire as string)
    : type.kind === 'typedArray';
}
