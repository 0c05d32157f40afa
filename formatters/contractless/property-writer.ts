import { stepTo, within } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import type { FormatterContext } from '../../core/model/formatter';
import type { MessagePackWriter } from '../../core/wire/writer';
import { refuseMergingKeys } from '../merging-keys';
import { suggestDecorator } from '../plain-data/missing-type';
import type { Discriminator } from './discriminated';
import type { Properties, Property } from './properties';
import type { PropertyReader } from './property-reader';

export function writeProperties(
  writer: MessagePackWriter,
  instance: Record<string, unknown>,
  properties: Properties,
  reading: PropertyReader,
  discriminator: Discriminator | undefined,
  context: FormatterContext,
): void {
  const own = Object.keys(instance);
  const names = [...own, ...properties.exposed.filter((name) => !own.includes(name))];
  const entries: [Property, unknown][] = [];
  let name = '';
  writer.enter();
  try {
    for (name of names) {
      const found = properties.named(name);
      if (!found || found.key === discriminator?.key) continue;
      const property = found.within?.(instance, {}) ?? found;
      const value = valueOf(property, instance, properties);
      if (value === undefined || isOmitted(property, value, properties, reading)) continue;
      if (!properties.exposed.includes(name)) checkComesBack(property, reading);
      entries.push([property, value]);
    }
    writer.writeMapHeader(entries.length + (discriminator ? 1 : 0));
    for (const [property, value] of entries) {
      ({ name } = property);
      writer.writeString(property.key);
      if (value === null) writer.writeNil();
      else property.formatter.serialize(writer, value, context);
    }
  } catch (error) {
    suggestDecorator(error, () => instance[name]);
    throw within(error, stepTo(name), instance);
  }
  refuseMergingKeys(entries.map(([property]) => property.key));
  if (discriminator) {
    writer.writeString(discriminator.key);
    if (typeof discriminator.name === 'number') writer.writeNumber(discriminator.name);
    else writer.writeString(discriminator.name as string);
  }
  writer.depth--;
}

/** What is stored for a property. Undefined leaves it out. */
function valueOf({ name, transform }: Property, instance: Record<string, unknown>, properties: Properties): unknown {
  let value = instance[name];
  if (typeof value === 'function') {
    if (!properties.exposed.includes(name)) return undefined;
    value = value.call(instance);
  }
  if (transform) return transform(value, () => instance);
  // Left out, it would come back as its initializer.
  return value === undefined && Object.hasOwn(properties.initial, name) && properties.initial[name] !== undefined
    ? null
    : value;
}

/** A transform, in either direction, stands between the stored value and the default. */
function isOmitted(
  { name, transform }: Property,
  value: unknown,
  properties: Properties,
  reading: PropertyReader,
): boolean {
  return properties.isDefault(name, value) && !transform && !reading.properties.named(name)?.transform;
}

function checkComesBack({ name, key }: Property, reading: PropertyReader): void {
  if (reading.nameOf(key) === name && reading.properties.isAssignable(name)) return;
  throw new ContractError(`would not be read back from the key "${key}". Rename it, or use @Key or @IgnoreMember()`);
}
