import { Key, MessagePackObject, MessagePackSerializer, t, UnionCase } from 'classpack';
import { enumOf, memoized } from '../workloads/shape.mjs';
import { defineClass, instantiate } from './classes.mjs';

const addedField = (initial) => ({ name: 'addedLater', shape: { kind: 'int32' }, isOptional: true, initial });

/** An int key can only be added at the end; a string key may land anywhere. */
const inserted = (fields, field, keys) =>
  fields.toSpliced(keys === 'int' ? fields.length : fields.length >> 1, 0, field);

/** How the classes that write, or those that read, depart from the shape of the data. */
const DRIFTS = {
  reordered: { writer: (fields) => fields.toReversed() },
  missing: { reader: (fields, keys) => inserted(fields, addedField(), keys) },
  unknown: { writer: (fields, keys) => inserted(fields, addedField(7), keys) },
};

/** Declares classes for shapes. `decorate(Class, fields)` may add more decorators. */
export function declareModel({ keys = 'int', change = (fields) => fields, isUnion = false, decorate } = {}) {
  const baseOf = memoized(() => defineClass([]));

  function declareClass(shape) {
    const fields = change(shape.fields, keys);
    const Model = defineClass(fields, isUnion ? baseOf(shape) : undefined);
    fields.forEach(({ name, shape, isOptional }, index) => {
      Key(keys === 'int' ? index : name, isOptional ? t.optional(typeOf(shape)) : typeOf(shape))(Model.prototype, name);
    });
    decorate?.(Model, fields);
    MessagePackObject()(Model);
    return Model;
  }

  const classOf = memoized((shape) => {
    if (!isUnion) return declareClass(shape);
    const cases = [0, 1, 2].map(() => declareClass(shape));
    cases.forEach((Case, tag) => UnionCase(baseOf(shape), tag)(Case));
    return cases;
  });

  function typeOf(shape) {
    const type = bareTypeOf(shape);
    return shape.isNullable ? t.nullable(type) : type;
  }

  function bareTypeOf(shape) {
    if (shape.item) return t[shape.kind](typeOf(shape.item));
    if (shape.kind === 'enum') return t.enum(enumOf(shape));
    if (shape.kind !== 'object') return t[shape.kind];
    const Model = classOf(shape);
    return isUnion ? baseOf(shape) : Model;
  }

  // The objects of a union take its cases in turn.
  let turn = 0;
  const pickClass = isUnion ? (shape) => classOf(shape)[turn++ % 3] : classOf;
  return { typeOf, instantiate: (data, shape) => instantiate(data, shape, pickClass) };
}

export function withClasses({ options, drift, ...model }) {
  const serializer = new MessagePackSerializer(options);
  const writer = declareModel({ ...model, change: DRIFTS[drift]?.writer });
  const reader = drift ? declareModel({ ...model, change: DRIFTS[drift].reader }) : writer;
  return (data, shape) => {
    const value = writer.instantiate(data, shape);
    const [writtenType, readType] = [writer.typeOf(shape), reader.typeOf(shape)];
    return {
      encode: () => serializer.serialize(value, writtenType),
      decode: (bytes) => serializer.deserialize(bytes, readType),
    };
  };
}

export function withoutTypes({ options }) {
  const serializer = new MessagePackSerializer(options);
  return (data) => ({ encode: () => serializer.serialize(data), decode: (bytes) => serializer.deserialize(bytes) });
}

/** The data with int keys, as other contenders take it for their input. */
export function intKeyMessage(data, shape) {
  return Buffer.from(withClasses({})(data, shape).encode());
}
