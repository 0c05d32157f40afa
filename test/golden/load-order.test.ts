import { bytes, hex } from '../support/hex';

/** A new copy of the library, in which the two classes are declared and first used in the given order. */
function load(order: ('Cat' | 'Dog')[]) {
  jest.resetModules();
  const { Key, MessagePackObject, MessagePackSerializer, t, UnionCase } = require('classpack');
  class Pet {}
  const classes = { Cat: class extends Pet {}, Dog: class extends Pet {} };
  const knownTypes = Object.fromEntries(order.map((name) => [name, classes[name]]));
  const serializer = new MessagePackSerializer({ preserveReferences: true, knownTypes });
  for (const name of order) {
    Key('n', t.int32)(classes[name].prototype, 'lives');
    MessagePackObject()(classes[name]);
    UnionCase(Pet, name === 'Cat' ? 0 : 1)(classes[name]);
    serializer.serialize(Object.assign(new classes[name](), { lives: 0 }), Pet);
  }
  const value = [Object.assign(new classes.Cat(), { lives: 9 }), Object.assign(new classes.Dog(), { lives: 1 })];
  return { serializer, value, type: t.tuple(Pet, t.typeless) };
}

test.each<['Cat' | 'Dog', 'Cat' | 'Dog']>([
  ['Cat', 'Dog'],
  ['Dog', 'Cat'],
])('stored bytes are the same when %s is loaded before %s', (...order) => {
  const stored = '92 92 00 81 a1 6e 09 d7 64 a3 44 6f 67 81 a1 6e 01';
  const { serializer, value, type } = load(order);
  expect(hex(serializer.serialize(value, type))).toBe(stored);
  expect(serializer.deserialize(bytes(stored), type)).toStrictEqual(value);
});
