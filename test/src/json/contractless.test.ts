import { Type } from 'class-transformer';
import { ContractlessStandardResolver, deserializeEither, MessagePackSerializer, t, toJson } from 'classpack';
import { declared } from '../schema/declare';

const contractless = { serializer: new MessagePackSerializer({ resolver: ContractlessStandardResolver }) };
const make = (target: any, values: object) => Object.assign(new target(), values);

test('toJson names the members of an int-keyed instance inside a contractless class', () => {
  const Point = declared('Point', { at: [0, t.record(t.int8)] });
  class Order {}
  Type(() => Point)(Order.prototype, 'point');
  const value = make(Order, { point: make(Point, { at: {} }) });
  const json = toJson(contractless.serializer.serialize(value), Order, contractless);
  expect([json, deserializeEither(json, Order, contractless)]).toEqual(['{"point":{"at":{}}}', value]);
});
