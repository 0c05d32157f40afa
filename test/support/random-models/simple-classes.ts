import { Key, MessagePackObject, SerializationConstructor, t, Timestamp, type TypeRef, Union } from 'classpack';
import fc from 'fast-check';

/** A type, and the values that it should keep. */
export interface Model {
  type: TypeRef;
  values: fc.Arbitrary<unknown>;
  holdsNil?: boolean;
}

const text = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary', maxLength: 40 }),
  fc.string({ minLength: 30, maxLength: 40 }),
);
const number = fc.oneof(fc.double(), fc.maxSafeInteger(), fc.integer({ min: -300, max: 70_000 }));
const integer = (type: TypeRef, min: number, max: number): Model => ({ type, values: fc.integer({ min, max }) });

const KEYS: Model[] = [
  { type: t.string, values: text },
  integer(t.int8, -128, 127),
  integer(t.uint8, 0, 255),
  integer(t.int16, -32_768, 32_767),
  integer(t.uint16, 0, 65_535),
  integer(t.int32, -(2 ** 31), 2 ** 31 - 1),
  integer(t.uint32, 0, 2 ** 32 - 1),
  { type: t.safeInt, values: fc.maxSafeInteger() },
  { type: t.int64, values: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n) },
  { type: t.boolean, values: fc.boolean() },
  { type: t.enum({ A: 0, B: 500, C: 'c' }), values: fc.constantFrom(0, 500, 'c') },
];

const LEAVES: Model[] = [
  ...KEYS,
  { type: t.number, values: number },
  { type: t.float64, values: number },
  { type: t.float32, values: fc.float() },
  { type: t.bigint, values: fc.bigInt() },
  { type: t.bytes, values: fc.uint8Array() },
  { type: t.date, values: fc.date({ noInvalidDate: true }) },
  {
    type: t.timestamp,
    values: fc.tuple(fc.maxSafeInteger(), fc.nat(999_999_999)).map((parts) => new Timestamp(...parts)),
  },
  {
    type: t.any,
    values: fc.oneof(number, text, fc.constant(null), fc.array(number, { maxLength: 2 })),
    holdsNil: true,
  },
];

interface ClassPlan {
  members: Model[];
  isMap: boolean;
  hasFactory: boolean;
  stride: number;
  version: number | undefined;
  keepUnknown: boolean;
}

function classModel({ members, isMap, hasFactory, stride, version, keepUnknown }: ClassPlan, Base = class {}): Model {
  const names = members.map((_, index) => `m${'e'.repeat(index * stride)}`);
  class Random extends Base {
    constructor(...values: unknown[]) {
      super();
      values.forEach((value, index) => (this[names[index]!] = value));
    }
  }
  members.forEach(({ type }, index) =>
    Key(isMap ? names[index]! : index * stride, type)(Random.prototype as never, names[index]!),
  );
  if (hasFactory) SerializationConstructor(...names)(Random);
  MessagePackObject({ keepUnknown, ...(version && { version, versionKey: isMap ? '$v' : members.length * stride }) })(
    Random,
  );
  const values = fc.tuple(...members.map((member) => member.values));
  return { type: Random, values: values.map((given) => new Random(...given)) };
}

function unionModel(plans: ClassPlan[]): Model {
  class Base {}
  const cases = plans.map((plan) => classModel(plan, Base));
  cases.forEach(({ type }, index) => Union(index === 1 ? 'one' : index * 100, () => type)(Base));
  return { type: Base, values: fc.oneof(...cases.map(({ values }) => values)) };
}

const few = { maxLength: 3 };

const { plan } = fc.letrec<{ plan: ClassPlan; model: Model }>((tie) => ({
  plan: fc.record({
    members: fc.array(tie('model'), { maxLength: 5 }),
    isMap: fc.boolean(),
    hasFactory: fc.boolean(),
    stride: fc.constantFrom(1, 1, 2, 9),
    version: fc.constantFrom(undefined, undefined, 1),
    keepUnknown: fc.boolean(),
  }),
  model: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constantFrom(...LEAVES), weight: 8 },
    tie('plan').map((given) => classModel(given)),
    fc.array(tie('plan'), { minLength: 1, ...few }).map(unionModel),
    tie('model').map(({ type, values }) => ({ type: t.array(type), values: fc.array(values, few) })),
    fc
      .constantFrom(...LEAVES)
      .map(({ type, values }) => ({ type: t.array(type), values: fc.array(values, { minLength: 15, maxLength: 17 }) })),
    fc.array(tie('model'), few).map((items) => ({
      type: t.tuple(...items.map(({ type }) => type)),
      values: fc.tuple(...items.map(({ values }) => values)).map((given) => [...given]),
    })),
    fc
      .constantFrom(...KEYS)
      .map(({ type, values }) => ({ type: t.set(type), values: fc.array(values, few).map((items) => new Set(items)) })),
    fc.tuple(fc.constantFrom(...KEYS), tie('model')).map(([key, value]) => ({
      type: t.map(key.type, value.type),
      values: fc.array(fc.tuple(key.values, value.values), few).map((entries) => new Map(entries)),
    })),
    tie('model').map(({ type, values }) => ({
      type: t.record(type),
      values: fc.dictionary(text, values, { maxKeys: 3, noNullPrototype: true }),
    })),
    tie('model').map((inner) =>
      inner.holdsNil ? inner : { type: t.nullable(inner.type), values: fc.option(inner.values), holdsNil: true },
    ),
    tie('model').map((inner) =>
      inner.holdsNil
        ? inner
        : { type: t.optional(inner.type), values: fc.option(inner.values, { nil: undefined }), holdsNil: true },
    ),
  ),
}));

/** A random class, and one instance of it. */
export const randomInstance = plan
  .map((given) => classModel(given))
  .chain(({ type, values }) => values.map((value) => ({ type, value })));
