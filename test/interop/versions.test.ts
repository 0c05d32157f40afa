import { deserialize, Key, MessagePackObject, serialize, t } from 'classpack';
import { bytes } from '../support/hex';
import { thrown } from '../support/thrown';
import { CustomerV1, CustomerV2, CustomerV3, make, Person, PersonV2 } from './cases/models';
import { loadFixtures, toDigits } from './fixture-files';

const fixtures = loadFixtures('messagepack-csharp');
const fromCSharp = (name: string) => bytes(fixtures.get(name)!);
/** What C# made of these bytes, written again. */
function throughCSharp(title: string, sent: Uint8Array) {
  const [name, answer] = [...fixtures].find(([candidate]) => candidate.startsWith(`reading ${title}: `))!;
  expect(toDigits(sent)).toBe(toDigits(bytes(name.split(': ')[1]!)));
  return bytes(answer);
}

const ada = { id: 7, name: 'Ada Lovelace' };

describe('from C# to TypeScript', () => {
  test('an old class is read by a new one, whose added members keep their initializers', () => {
    expect(deserialize(fromCSharp('customer version 1'), CustomerV2)).toStrictEqual(make(CustomerV2, ada));
    expect(deserialize(fromCSharp('string keys'), PersonV2).email).toBe('none');
  });

  test('a new class is read by an old one', () => {
    expect(deserialize(fromCSharp('customer version 2'), CustomerV1)).toStrictEqual(make(CustomerV1, ada));
    expect(deserialize(fromCSharp('person version 2'), Person)).toStrictEqual(make(Person, { name: 'Ada', age: 36 }));
  });

  test('an old class with keepUnknown gives the new members back to C#', () => {
    @MessagePackObject({ keepUnknown: true })
    class Relay {
      @Key(0, t.int32) id!: number;
    }
    const newer = fromCSharp('customer version 2');
    expect(serialize(deserialize(newer, Relay))).toEqual(newer);
  });

  test.each(['customer version 1', 'customer version 2'])(
    '%s is migrated into what C# writes for version 3',
    (name) => {
      expect(serialize(deserialize(fromCSharp(name), CustomerV3))).toEqual(fromCSharp('customer version 3'));
    },
  );

  test('a version from the future is refused', () => {
    @MessagePackObject({ version: 1, versionKey: 4 })
    class Earlier {
      @Key(0, t.int32) id!: number;
    }
    expect(thrown(() => deserialize(fromCSharp('customer version 3'), Earlier)).code).toBe('VERSION');
  });
});

describe('from TypeScript to C#', () => {
  const customer = { id: 7, name: 'A' };
  const person = { name: 'A', age: 1 };

  test('an old class is read by a new one, whose added members keep their initializers', () => {
    const answer = throughCSharp('a shorter array', serialize(make(CustomerV1, customer)));
    expect(deserialize(answer)).toEqual([7, 'A', ['new'], 100]);
    const named = throughCSharp('a map with fewer members', serialize(make(Person, person)));
    expect(deserialize(named)).toEqual({ ...person, email: 'none' });
  });

  test('a new class is read by an old one', () => {
    const answer = throughCSharp('a longer array', serialize(make(CustomerV2, { ...customer, tags: [], credit: 5 })));
    expect(deserialize(answer)).toEqual([7, 'A']);
    const named = throughCSharp('a map with more members', serialize(make(PersonV2, { ...person, email: 'x' })));
    expect(deserialize(named)).toEqual(person);
  });

  test('a class that knows no versions skips the version, and finds null where its member was removed', () => {
    const answer = throughCSharp('a versioned array', serialize(make(CustomerV3, { id: 7, given: 'A', family: 'L' })));
    expect(deserialize(answer)).toEqual([7, null]);
  });
});
