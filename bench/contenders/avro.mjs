import avro from 'avsc';
import { underlyingKind } from '../workloads/shape.mjs';

const SCALARS = { int32: 'int', safeInt: 'long', float64: 'double', string: 'string', boolean: 'boolean' };
const SYMBOL = /^[A-Za-z_]\w*$/;

/** avsc's way to give Dates. */
class DateType extends avro.types.LogicalType {
  _fromValue(milliseconds) {
    return new Date(milliseconds);
  }

  _toValue(date) {
    return date instanceof Date ? date.getTime() : undefined;
  }
}

export const AVRO_OPTIONS = { wrapUnions: false, logicalTypes: { 'timestamp-millis': DateType } };

export function avroTypeOf(shape) {
  return avro.Type.forSchema(schemaOf(shape, new Map()), { ...AVRO_OPTIONS });
}

export function avsc() {
  return (data, shape) => {
    const type = avroTypeOf(shape);
    return { encode: () => type.toBuffer(data), decode: (bytes) => type.fromBuffer(bytes) };
  };
}

function schemaOf(shape, names, isOptional = false) {
  const schema = bareSchemaOf(shape, names);
  return shape.isNullable || isOptional ? ['null', schema].flat() : schema;
}

function bareSchemaOf(shape, names) {
  if (shape.kind === 'any') return ['boolean', 'double', 'string'];
  if (shape.kind === 'array') return { type: 'array', items: schemaOf(shape.item, names) };
  if (shape.kind === 'record') return { type: 'map', values: schemaOf(shape.item, names) };
  if (shape.kind === 'date') return { type: 'long', logicalType: 'timestamp-millis' };
  const isEnum = shape.values?.every((value) => SYMBOL.test(value));
  if (shape.kind !== 'object' && !isEnum) return SCALARS[underlyingKind(shape)];
  if (names.has(shape)) return names.get(shape);
  const name = `Record${names.size}`;
  names.set(shape, name);
  if (isEnum) return { type: 'enum', name, symbols: shape.values };
  const fields = shape.fields.map((field) => ({
    name: field.name,
    type: schemaOf(field.shape, names, field.isOptional),
    ...(field.isOptional && { default: null }),
  }));
  return { type: 'record', name, fields };
}
