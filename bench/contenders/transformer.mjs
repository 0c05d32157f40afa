import 'reflect-metadata';
import { instanceToPlain, plainToInstance, Type } from 'class-transformer';
import { memoized } from '../workloads/shape.mjs';
import { defineClass, innermost, instantiate } from './classes.mjs';

/** JSON with class-transformer. `decorate(Class, fields)` may add more decorators. */
export function classTransformer({ decorate } = {}) {
  const classOf = memoized(({ fields }) => {
    const Model = defineClass(fields);
    for (const { name, shape } of fields.filter((field) => holdsObjects(field.shape))) {
      // A Map is the only dictionary whose values it turns into instances.
      if (shape.kind === 'record') Reflect.defineMetadata('design:type', Map, Model.prototype, name);
      const Item = classOf(innermost(shape));
      Type(() => Item)(Model.prototype, name);
    }
    decorate?.(Model, fields);
    return Model;
  });
  const toRecord = (record, item) => (holdsObjects(item) ? new Map(Object.entries(record)) : record);

  return (data, shape) => {
    const value = instantiate(data, shape, classOf, toRecord);
    const Root = holdsObjects(shape) ? classOf(innermost(shape)) : undefined;
    return {
      encode: () => Buffer.from(JSON.stringify(instanceToPlain(value))),
      decode: (bytes) => plainToInstance(Root, JSON.parse(bytes.toString())),
    };
  };
}

function holdsObjects(shape) {
  return innermost(shape).kind === 'object';
}
