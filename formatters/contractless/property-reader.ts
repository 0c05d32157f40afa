import { stepTo, within } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import type { FormatterContext } from '../../core/model/formatter';
import { applyNamingPolicy } from '../../core/model/naming';
import type { ResolvedOptions } from '../../core/model/options';
import type { Class } from '../../core/model/types';
import { setOwn } from '../../core/values';
import { readKey } from '../../core/wire/key-cache';
import { MessagePackReader } from '../../core/wire/reader';
import { admitName } from '../key-costs';
import { construct } from '../object/construction';
import { givenTwice } from '../object/object-reader';
import { shapeOf } from '../traits';
import type { Discriminator } from './discriminated';
import type { Properties, Property } from './properties';

/** Reads a map into the properties of a new instance. */
export class PropertyReader {
  /** The names that a new instance or a decorator shows, by key. */
  private readonly names: ReadonlyMap<string, string>;

  constructor(
    private readonly target: Class,
    readonly properties: Properties,
    private readonly options: ResolvedOptions,
    private readonly discriminator: Discriminator | undefined,
  ) {
    const { known, exposed } = properties;
    // A name that `@Expose` gives for writing only leaves the property's own name in use for reading.
    const unrenamed = known.filter((name) => !exposed.includes(name));
    this.names = new Map([
      ...unrenamed.map((name) => [properties.plainKeyOf(name), name] as const),
      ...known.map((name) => [properties.keyOf(name), name] as const),
    ]);
  }

  /** A key of no known property is taken for a name in camelCase, if that is what the naming policy was given. */
  nameOf(key: string): string | undefined {
    const known = this.names.get(key);
    if (known !== undefined) return known;
    const name = this.options.namingPolicy ? applyNamingPolicy('camelCase', key) : key;
    return this.properties.keyOf(name) === key ? name : undefined;
  }

  read(reader: MessagePackReader, context: FormatterContext): object {
    const start = reader.position;
    reader.enter();
    const count = reader.readHeader('map', this.target.name);
    const instance = construct(this.target) as Record<string, unknown>;
    reader.created(instance);
    let plain: object | undefined;
    const source = (): object => (plain ??= readPlain(reader, start, context));
    const seen = new Set<string>();
    let name: string | undefined;
    try {
      for (let left = count; left > 0; left--) {
        name = undefined;
        const found = this.readProperty(reader, instance, context);
        if (!found) continue;
        ({ name } = found);
        const property = found.within?.(source(), instance) ?? found;
        if (seen.size === seen.add(name).size) throw givenTwice(reader.position);
        const value = this.readValue(property, reader, context);
        const result = property.transform ? property.transform(value, source) : value;
        if (result !== undefined || property.transform) setOwn(instance, name, result);
      }
      // class-transformer also runs the transforms of exposed properties that the data lacks.
      for (name of this.properties.exposed) {
        const result = seen.has(name) ? undefined : this.properties.named(name)?.transform?.(undefined, source);
        if (result !== undefined && this.properties.isAssignable(name)) instance[name] = result;
      }
    } catch (error) {
      throw within(error, name === undefined ? '' : stepTo(name));
    }
    reader.depth--;
    return instance;
  }

  /** Reads a key and gives its property. An entry that has none is dealt with whole. */
  private readProperty(
    reader: MessagePackReader,
    instance: Record<string, unknown>,
    context: FormatterContext,
  ): Property | undefined {
    const { properties, discriminator } = this;
    const at = reader.position;
    const key = readKey(reader);
    admitName(key, at, context);
    const name = this.nameOf(key);
    const property = name === undefined ? undefined : properties.named(name);
    const isTag = key === discriminator?.key;
    const isKnown = (): boolean => isTag || this.names.has(key) || (name !== undefined && properties.isDeclared(name));
    if (this.options.unknownMembers === 'throw' && !isKnown()) {
      throw reader.mismatch(`a key of ${this.target.name}`, at, 'The member is unknown');
    }
    if (property && properties.isAssignable(property.name)) {
      if (!isTag) return property;
      if (discriminator.isKept) instance[property.name] = discriminator.name;
    }
    if (isTag) reader.skip();
    else reader.skipUnknown();
    return undefined;
  }

  private readValue({ formatter }: Property, reader: MessagePackReader, context: FormatterContext): unknown {
    if (!reader.tryReadNil()) return formatter.deserialize(reader, context);
    return shapeOf(formatter).kind === 'ignored' ? undefined : null;
  }
}

/** The whole map as plain data, which the function of a `@Transform` or a `@Type` may ask for. */
function readPlain(reader: MessagePackReader, start: number, context: FormatterContext): object {
  // Reading them a second time would number them twice.
  if (reader.watcher) throw new ContractError('a @Transform or @Type cannot look at the data with preserveReferences');
  const again = new MessagePackReader(reader.bytes.subarray(0, reader.end));
  Object.assign(again, { position: start, maxDepth: reader.maxDepth, oldSpec: reader.oldSpec });
  return context.deserialize(again) as object;
}
