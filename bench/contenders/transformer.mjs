import 'reflect-metadata';
import { instanceToPlain, plainToInstance, Type } from 'class-transformer';
import { memoized } from '../workloads/shape.mjs';
import { defineClass, innermost, instantiate } from './classes.mjs';

/**
 * Classes with only class-transformer's decorators. Gives the data as their instances, and the class of the outermost
 * objects. `decorate(Class, fields)` may add more decorators.
 */
export function declareDtos(data, shape, decorate) {
  const classOf = memoized(({ fields }) => {
    const Model = defineClass(fields);
    for (const { name, shape } of fields) {
      const Item = itemClassOf(shape);
      if (!Item) continue;
      // As `emitDecoratorMetadata` gives it. A Map is the only dictionary whose values become instances.
      Reflect.defineMetadata('design:type', { record: Map, array: Array }[shape.kind] ?? Item, Model.prototype, name);
      Type(() => Item)(Model.prototype, name);
    }
    decorate?.(Model, fields);
    return Model;
  });

  function itemClassOf(outer) {
    const inner = innermost(outer);
    if (inner.kind === 'date') return Date;
    return inner.kind === 'object' ? classOf(inner) : undefined;
  }

  const toRecord = (record, item) => (itemClassOf(item) ? new Map(Object.entries(record)) : record);
  return { value: instantiate(data, shape, classOf, toRecord), Root: itemClassOf(shape) };
}

export function classTransformer({ decorate } = {}) {
  return (data, shape) => {
    const { value, Root } = declareDtos(data, shape, decorate);
    return {
      encode: () => Buffer.from(JSON.stringify(instanceToPlain(value))),
      decode: (bytes) => plainToInstance(Root, JSON.parse(bytes.toString())),
    };
  };
}
