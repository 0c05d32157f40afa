import avro from 'avsc';

const SCALARS = { int32: 'int', safeInt: 'long', float64: 'double', string: 'string', boolean: 'boolean' };

export function avsc() {
  return (data, shape) => {
    const type = avro.Type.forSchema(schemaOf(shape, new Map()), { wrapUnions: false });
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
  if (shape.kind !== 'object') return SCALARS[shape.kind];
  if (names.has(shape)) return names.get(shape);
  const name = `Record${names.size}`;
  names.set(shape, name);
  const fields = shape.fields.map((field) => ({
    name: field.name,
    type: schemaOf(field.shape, names, field.isOptional),
    ...(field.isOptional && { default: null }),
  }));
  return { type: 'record', name, fields };
}
