import {
  type Class,
  clone,
  type Descriptor,
  CompositeResolver,
  deserialize,
  deserializeAsync,
  type Formatter,
  type Infer,
  MessagePackSerializer,
  type Resolver,
  serialize,
  surrogateFormatter,
  t,
  Typeless,
  type TypeRef,
} from 'classpack';
import { typeOf } from './expect';
import { Animal, Circle, Dog, type Json, Money, type Shape, Square, Status } from './models';

declare const bytes: Uint8Array;
declare const json: Formatter<Json>;
declare const money: Formatter<Money>;
const serializer = new MessagePackSerializer({ validate: { groups: ['a'] }, maxDepth: undefined });

typeOf(deserialize(bytes)).is<unknown>();
typeOf(deserialize(bytes, Circle)).is<Circle>();
typeOf(deserialize(bytes, () => Animal)).is<Animal>();
typeOf(deserialize(bytes, t.array(Circle))).is<Circle[]>();
typeOf(deserializeAsync(bytes, Circle)).is<Promise<Circle>>();
typeOf(clone(new Dog(), Animal)).is<Dog>();
typeOf(Typeless.deserialize(bytes)).is<unknown>();
typeOf(serializer.deserialize(new ArrayBuffer(1), t.int64)).is<bigint>();
typeOf(serializer.deserializeFirst(new DataView(bytes.buffer), Circle).value).is<Circle>();
typeOf([...serializer.deserializeMany(bytes, Circle)]).is<Circle[]>();

export const wrong: Square = deserialize(bytes, Circle); // error: 'side' is missing
export const unchecked: Circle = deserialize(bytes); // error: 'unknown' is not assignable
deserialize('91 01'); // error: not assignable to parameter of type 'ByteInput'

serialize(new Dog(), Animal);
serialize([1, 2] as const, t.array(t.int32));
serialize(['a', 1], t.tuple(t.string, t.int32));
serialize([], t.array(Circle));
serialize(null, t.nullable(Circle));
serialize(Status.Open, t.enum(Status));
serialize('s', t.enum({ small: 's' }));
serialize({ a: [1] }, t.record(t.array(t.int32)));
serialize({ a: [1, { b: 'c' }] }, t.custom('json', json));
serialize(new Map([['a', new Dog()]]), t.map(t.string, Animal));
serialize({} as Shape, t.any);
serialize(new Circle(), Square); // error: 'side' is missing
serialize(1, t.int64); // error: not assignable to parameter of type 'bigint'
serialize(null, Circle); // error: 'null' is not assignable
serializer.serialize(['a'], t.array(t.int32)); // error: not assignable to type 'number'

// What is written can be sent as it is.
export const body = new Response(serialize(1));

// People wrap the calls in generic helpers of their own.
export function load<T>(type: new () => T): T {
  return deserialize(bytes, type);
}
export function loadAll<T>(type: new (...args: any[]) => T): T[] {
  return deserialize(bytes, t.array(type));
}
export function loadAs<T>(type: Class<T>, list: Descriptor<T[]>): T[] {
  return [deserialize(bytes, type), ...deserialize(bytes, list)];
}
export function save<T>(value: T, type: new () => T): Uint8Array {
  return serialize(value, type);
}
export function saveAll<T>(values: T[], type: new () => T): Uint8Array {
  return serializer.serialize(values, t.array(type));
}
export function roundTrip<R extends TypeRef>(value: Infer<R>, type: R): Infer<R> {
  return deserialize(serialize(value, type), type);
}

const asSeconds: Resolver = { getFormatter: (type) => (type === t.date ? money : undefined) };
CompositeResolver.create({ formatters: [[Money, money]], resolvers: [asSeconds] });
typeOf(surrogateFormatter(t.int32, { to: (date: Date) => date.getTime(), from: (ms) => new Date(ms) })).is<
  Formatter<Date>
>();
