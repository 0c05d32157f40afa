// The targets that read one message from a buffer.
import {
  ContractlessStandardResolver,
  Extension,
  serialize,
  TypelessContractlessStandardResolver,
  t,
  type TypeRef,
} from 'classpack';
import {
  Account,
  Box,
  BOX_EXTENSION,
  Circle,
  Collections,
  Group,
  Link,
  Loose,
  make,
  PLAIN_DATA,
  TYPED_DATA,
} from './models';
import { attempt, checkReading, type Setup, setupsOf } from './oracles';
import type { Input, Target } from './target';

const TYPES = TYPED_DATA.map(([type]) => type);
const INSTANCES = TYPED_DATA.map(([, value]) => value);

/** Each value as each setup writes it. Pairs that do not fit are left out. */
export function seedsOf(setups: Setup[], values: readonly unknown[]): Input[] {
  return setups.flatMap(({ generated, type }, variant) =>
    values.flatMap((value) => {
      const data = attempt(() => generated.serialize(value, type)).value;
      return data ? [{ variant, data }] : [];
    }),
  );
}

function messageTarget(setups: Setup[], values: readonly unknown[], more: Input[] = []): Target {
  return {
    variants: setups.length,
    seeds: () => [...seedsOf(setups, values), ...more],
    check: ({ variant, data }) => void checkReading(setups[variant]!, data),
  };
}

export const untyped = messageTarget(
  setupsOf(
    [
      {},
      { zeroCopy: true, pooledOutput: true, internStrings: true, freeze: true },
      { extensions: [BOX_EXTENSION] },
      { oldSpec: true },
    ],
    [undefined, t.array(t.any)],
  ),
  [...PLAIN_DATA, [new Box(new Box({ a: 1 }))]],
);

const typedSetups = setupsOf(
  [
    { resolver: ContractlessStandardResolver },
    { resolver: ContractlessStandardResolver, unknownUnionTags: 'keep', omitDefaults: true, validate: false },
    { resolver: ContractlessStandardResolver, unknownMembers: 'throw', freeze: true, zeroCopy: true },
  ],
  TYPES,
);

export const typed = messageTarget(typedSetups, INSTANCES, [
  { variant: TYPES.indexOf(Account), data: serialize({ name: 'first', old: 1 }) },
]);

const named = (name: string, value: unknown) => ({
  variant: 0,
  data: serialize(new Extension(100, Buffer.concat([serialize(name), serialize(value)]))),
});
const [GENERIC, CORE] = ['System.Collections.Generic.', ', System.Private.CoreLib'];

export const typeless = messageTarget(
  setupsOf(
    [
      { resolver: TypelessContractlessStandardResolver, knownTypes: [Loose] },
      { resolver: TypelessContractlessStandardResolver, typeIds: { 1: Circle, 2: Loose }, extensions: [BOX_EXTENSION] },
    ],
    [undefined],
  ),
  [...PLAIN_DATA, ...INSTANCES, new Set([2n ** 70n, new Circle()]), new Box([1])],
  [
    named(`System.Int32[]${CORE}`, [1, 2]),
    named(`System.Guid${CORE}, Version=8.0.0.0, Culture=neutral`, 'text'),
    named(`${GENERIC}List\`1[[Fuzz.Circle, Fuzz]]${CORE}`, [[null, 1], null]),
    named(`${GENERIC}HashSet\`1[[System.Nullable\`1[[System.Double, mscorlib]]]]`, [1.5, null]),
    named(`${GENERIC}Dictionary\`2[[System.String${CORE}],[System.Object[]${CORE}]]${CORE}`, { a: [1] }),
  ],
);

function graphs() {
  const ring = make(Link, { others: [new Link()], extra: ['link'] });
  ring.next = make(Link, { next: ring, others: ring.others, extra: ring.extra });
  const group = new Group();
  group.shapes.push(group, new Circle());
  ring.shapes.set('a', group).set('b', group.shapes[1]!);
  const data: Record<string, unknown> = { list: [Uint8Array.of(1)], map: new Map<unknown, unknown>([[1, 'list']]) };
  Object.assign(data, { self: data, again: [data['list'], data['map']] });
  const account = new Account();
  account.parent = account;
  return [ring, group, data, account, make(Collections, { any: data, typeless: ring })];
}

export const references = messageTarget(
  setupsOf(
    [
      { preserveReferences: true },
      { preserveReferences: true, internStrings: true, freeze: true },
      { preserveReferences: true, resolver: TypelessContractlessStandardResolver },
    ],
    [undefined, ...TYPES.filter((type) => type !== Loose)] as TypeRef[],
  ),
  [...graphs(), ...INSTANCES],
);
