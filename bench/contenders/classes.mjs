import { mapValues } from '../workloads/shape.mjs';

let classCount = 0;

/**
 * A class as TypeScript emits it for these fields. It is made from source because classes from
 * one class expression would share their type feedback, which an application's classes do not.
 */
export function defineClass(fields, Base) {
  const body = fields
    .map(({ name, initial }) => `${JSON.stringify(name)}${initial ? ` = ${initial}` : ''};`)
    .join('\n');
  return new Function('Base', `return class Model${++classCount} ${Base ? 'extends Base' : ''} {\n${body}\n}`)(Base);
}

/** Plain data as instances of `classOf(shape)`. */
export function instantiate(data, shape, classOf, toRecord = (record) => record) {
  const convert = (value, own) => {
    const { kind, item } = own;
    if (value === null) return null;
    if (kind === 'array') return value.map((element) => convert(element, item));
    if (kind === 'record')
      return toRecord(
        mapValues(value, (element) => convert(element, item)),
        item,
      );
    if (kind !== 'object') return value;
    const instance = new (classOf(own))();
    for (const field of own.fields) {
      if (Object.hasOwn(value, field.name)) instance[field.name] = convert(value[field.name], field.shape);
    }
    return instance;
  };
  return convert(data, shape);
}

/** The shape inside any arrays and records. */
export function innermost(shape) {
  return shape.item ? innermost(shape.item) : shape;
}
