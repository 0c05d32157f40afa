import { ContractlessStandardResolver, t } from 'classpack';
import { dotnet } from 'classpack/dotnet';
import { type Cases, exact, refused } from './case';
import * as m from './models';
import { make } from './models';
import { enumsByName, FLAGS, GUID, OFFSETS } from './samples';

const contractless = { resolver: ContractlessStandardResolver };
const byName = enumsByName();
const colors = [m.Color.Red, m.Color.Blue, m.Color.Below];
const wide = dotnet.flags({ Low: 1n, High: 1n << 63n }, 'uint64');
const circle = (radius: number) => make(m.Circle, { radius });
const ada = { name: 'Ada', age: 36 };
const customer = { id: 7, name: 'Ada Lovelace' };

export const OBJECTS: Cases = {
  'int keys': exact(make(m.Point, { x: 1, y: -2 }), m.Point),
  'int keys with default values': exact(new m.Point(), m.Point),
  'int keys with gaps': exact(make(m.Gaps, { first: 1, last: 'z' }), m.Gaps),
  'no members': exact(new m.Empty(), m.Empty),
  'int keys across a hierarchy': exact(make(m.Point3, { x: 1, y: 2, z: 3 }), m.Point3),
  'a subclass declared as its base': exact(make(m.Point, { x: 1, y: 2 }), m.Point),
  'string keys': exact(make(m.Person, ada), m.Person),
  'string keys with a null': exact(make(m.Person, { name: null, age: 0 }), m.Person),
  'string keys across a hierarchy': exact(make(m.Employee, { ...ada, desk: 4, team: 'core' }), m.Employee),
  'string keys sorted by DataMember': exact(make(m.Reordered, { a: 1, b: 2, c: 3 }), m.Reordered),
  keyAsPropertyName: exact(make(m.Settings, { userName: 'ada', retries: 2 }), m.Settings, {
    namingPolicy: 'PascalCase',
  }),
  'keyAsPropertyName across a hierarchy': exact(
    make(m.Profile, { userName: 'ada', retries: 2, theme: 'dark' }),
    m.Profile,
    { namingPolicy: 'PascalCase' },
  ),
  'keyAsPropertyName with a hidden member': exact(new m.Hiding(), m.Hiding),
  contractless: exact(make(m.Plain, { Id: 7, Title: 'x' }), m.Plain, contractless),
  'contractless with a private field': exact(new m.Guarded(), m.Guarded, contractless),
  'DataContract by order': exact(make(m.Point, { x: 1, y: 2 }), m.Point),
  'DataContract by name': exact(make(m.ByName, { id: 7, title: 'x' }), m.ByName),
  'a null object': exact(null, t.nullable(m.Point)),
  'nulls over initializers': exact(
    make(m.Nullables, { number: null, text: null, list: null, point: null }),
    m.Nullables,
  ),
  'nullables with values': exact(new m.Nullables(), m.Nullables),
  'a constructor with int keys': exact(new m.Money('9.90', 'EUR'), m.Money),
  'a constructor with string keys': exact(Object.assign(new m.Account('Ada', 10), { level: 4 }), m.Account),
  'the constructor with most parameters': exact(new m.Interval(1, 2), m.Interval),
  callbacks: exact(make(m.Hooked, { joined: 'a,b', parts: ['a', 'b'] }), m.Hooked),
  'callbacks of a null': exact(null, t.nullable(m.Hooked)),
  'an int member under a resolver for ints': exact(make(m.Point, { x: 1, y: 2 }), m.Point),
  "the sample's payment": exact(
    [GUID, '19.90', OFFSETS[0], 2n ** 53n + 1n, null],
    t.tuple(dotnet.guid, dotnet.decimal, dotnet.dateTimeOffset, t.int64, t.nullable(t.string)),
  ),
  'member formatters': exact(make(m.Formatted, { compact: 1, forced: 1, id: GUID }), m.Formatted),

  'a union case with int keys': exact(circle(2), m.Shape),
  'a union case with string keys': exact(make(m.Label, { text: 'hi' }), m.Shape),
  'unions inside a union': exact(make(m.Group, { shapes: [circle(1), null, new m.Group()] }), m.Shape),
  'a null union': exact(null, t.nullable(m.Shape)),
  'an unlisted union case': exact(null, t.nullable(m.Shape)),
  'a union case declared as itself': exact(circle(2), m.Circle),
  'a union on an abstract class': exact(make(m.Dog, { name: 'Rex', barks: true }), m.Animal),

  'enum values': exact(colors, t.array(t.enum(m.Color))),
  'an undefined enum value': refused('TYPE_MISMATCH', t.enum(m.Color)),
  'enum names': exact(colors, t.array(t.enum(m.Color)), byName),
  'an EnumMember name': exact(0, t.enum({ 'in-stock': 0 }), byName),
  'an enum alias by name': exact(1, t.enum({ First: 1, Second: 1 }), byName),
  'an undefined enum value by name': exact(7, dotnet.flags(m.Color), byName),
  flags: exact(FLAGS, t.array(dotnet.flags(m.Access))),
  'flags by name': exact(FLAGS, t.array(dotnet.flags(m.Access)), byName),
  '64-bit flags': exact((1n << 63n) | 1n, wide),
  '64-bit flags by name': exact((1n << 63n) | 1n, wide, byName),

  'customer version 1': exact(make(m.CustomerV1, customer), m.CustomerV1),
  'customer version 2': exact(make(m.CustomerV2, { ...customer, tags: ['vip'], credit: 5 }), m.CustomerV2),
  'customer version 3': exact(make(m.CustomerV3, { id: 7, given: 'Ada', family: 'Lovelace' }), m.CustomerV3),
  'person version 2': exact(make(m.PersonV2, { ...ada, email: 'ada@example.com' }), m.PersonV2),
};
