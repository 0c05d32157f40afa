// Reads each fixture of a C# model with the generated class, and writes it back.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, MessagePackSerializer, type SerializerOptions, t, type TypeRef } from 'classpack';
import { dotnet, DotnetTypelessResolver } from 'classpack/dotnet';
import { bytes } from '../../support/hex';
import { CASES } from '../cases';
import { interop } from '../cases/models';
import { OBJECTS } from '../cases/objects';
import { enumsByName } from '../cases/samples';
import { type Fixtures, loadFixtures, toDigits } from '../fixture-files';
import { generate, load } from './generated';

export interface RoundTrip {
  readonly name: string;
  readonly input: string;
  readonly expected: string;
  readonly type: TypeRef | undefined;
  readonly options: SerializerOptions | undefined;
}

export const SAMPLED_PATH = join(__dirname, '../fixtures/from-csharp.json');

/** What the command must be told about Models.cs, where the resolver is not typeless. */
export const MODELS_OPTIONS = ['--library=messagepack-2', '--map', join(__dirname, 'mapping.json')];

export const sampledFixtures = (): Fixtures => new Map(Object.entries(JSON.parse(readFileSync(SAMPLED_PATH, 'utf8'))));

export function writtenBack({ input, type, options }: RoundTrip): string {
  const serializer = new MessagePackSerializer(options);
  return toDigits(serializer.serialize(serializer.deserialize(bytes(input), type), type));
}

export function failuresOf(trips: readonly RoundTrip[]): string[] {
  const plain = (digits: string) => toDigits(deserialize(bytes(digits), t.raw));
  return trips.flatMap((trip) => {
    try {
      // Two LZ4 encoders give different blocks for the same message.
      const ours = plain(writtenBack(trip));
      return ours === plain(trip.expected) ? [] : `${trip.name}: wrote ${ours}, not ${trip.expected}`;
    } catch (error) {
      return `${trip.name}: ${error}`;
    }
  });
}

/** Each takes its options from the case of the class that was ported by hand. */
function tripsOf(library: 'messagepack-csharp' | 'nerdbank', rows: [RegExp, TypeRef?, SerializerOptions?][]) {
  const fixtures = [...loadFixtures(library)].map(([title, digits]) => [...title.split(': '), digits] as string[]);
  return rows.flatMap(([pattern, type, options]): RoundTrip[] => {
    const matching = fixtures.filter(([name]) => new RegExp(`^(${pattern.source})$`).test(name!));
    if (matching.length === 0) throw new Error(`no fixture matches ${pattern}`);
    return matching.map((parts) => {
      const name = parts[0]!;
      return {
        name,
        input: parts[1]!,
        expected: parts.at(-1)!,
        type,
        options: options ?? CASES[library][name]!.options,
      };
    });
  });
}

export function languageTrips(models: Record<string, any>): RoundTrip[] {
  return [...sampledFixtures()].map(([name, digits]) => {
    const type = models[name.split(' ')[0]!] ?? (() => undefined);
    return { name, input: digits, expected: digits, type, options: name.endsWith('by name') ? enumsByName() : {} };
  });
}

export function messagePackTrips(): RoundTrip[] {
  const m = load(
    generate(['Models.cs', 'Unity.cs'], ...MODELS_OPTIONS, '--include=Plain', '--include=Guarded', '--allow-private'),
  );
  const trips = tripsOf('messagepack-csharp', [
    [/int keys( with default values)?|a subclass declared as its base|a null object/, t.nullable(m.Point)],
    [/an int member under a resolver for ints/, m.Point],
    [/int keys with gaps|reading filled gaps and surplus slots|Lz4.* of 10 bytes/, m.Gaps],
    [/no members/, m.Empty],
    [/int keys across a hierarchy/, m.Point3],
    [
      /string keys( with a null)?|reading (a map with more members|string keys in another order|an unknown key)/,
      m.Person,
    ],
    [/Lz4.* of 100 KB/, t.array(m.Person)],
    [/string keys across a hierarchy/, m.Employee],
    [/string keys sorted by DataMember/, m.Reordered],
    [/keyAsPropertyName/, m.Settings, {}],
    [/keyAsPropertyName across a hierarchy/, m.Profile, {}],
    [/keyAsPropertyName with a hidden member/, m.Hiding],
    [/contractless/, m.Plain, {}],
    [/contractless with a private field/, m.Guarded, {}],
    [/DataContract by order/, m.ByOrder],
    [/DataContract by name/, m.ByName],
    [/nulls over initializers|nullables with values/, m.Nullables],
    [/a constructor with int keys/, m.Money],
    [/a constructor with string keys|reading a missing (constructor argument|init member)/, m.Account],
    [/the constructor with most parameters/, m.Interval],
    [/callbacks.*/, t.nullable(m.Hooked)],
    [/the sample's payment/, m.Payment],
    [/member formatters/, m.Formatted],
    [/a union case with.*|unions inside a union|a null union|an unlisted union case/, t.nullable(m.IShape)],
    [/a union case declared as itself/, m.Circle],
    [/a union on an abstract class/, m.Animal],
    [/enum (values|names)/, t.array(dotnet.enum(m.Color))],
    [/an undefined enum value.*/, dotnet.enum(m.Color)],
    [/an EnumMember name/, dotnet.enum(m.Renamed)],
    [/an enum alias by name/, dotnet.enum(m.Aliased)],
    [/flags( by name)?/, t.array(dotnet.flags(m.Access))],
    [/64-bit flags.*/, dotnet.flags(m.Wide, 'uint64')],
    [/customer version 1|reading a (longer|versioned) array/, m.CustomerV1],
    [/customer version 2|reading a shorter array/, m.CustomerV2],
    [/customer version 3/, m.CustomerV3],
    [/person version 2|reading a map with fewer members/, m.PersonV2],
    [/dictionary with Guid keys/, t.map(dotnet.guid, dotnet.enum(m.Color))],
    [/dictionary with tuple keys/, t.map(dotnet.valueTuple(t.int32, t.int32), m.Point)],
    [/Unity Vector2/, m.Vector2],
    [/Unity Vector3/, m.Vector3],
    [/Unity Quaternion/, m.Four],
    [/Unity Vector2Int/, m.Vector2Int],
    [/Unity Bounds/, m.Bounds],
  ]);
  const missed = Object.keys(OBJECTS).filter((name) => !trips.some((trip) => trip.name === name));
  if (missed.length > 0) throw new Error(`no generated class is tried on ${missed.join(', ')}`);
  return trips;
}

export function typelessTrips(): RoundTrip[] {
  const assembly = interop('').replace('Interop., ', '');
  const included = ['Plain', 'Guarded', 'Pair<string>'].map((name) => `--include=${name}`);
  const m = load(
    generate(['Models.cs'], '--library=messagepack-2', '--typeless', assembly, '--allow-private', ...included),
  );
  const text =
    'System.String, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e';
  const options = {
    resolver: DotnetTypelessResolver.create({
      types: { [interop('Color')]: dotnet.enum(m.Color), [interop('IShape')]: m.IShape },
    }),
    // The classes that were ported by hand have the same names.
    knownTypes: {
      ...Object.fromEntries(
        'Point Person Plain Guarded Circle Envelope Board Note Counters'
          .split(' ')
          .map((name) => [interop(name), m[name]]),
      ),
      [interop('Outer+Inner')]: m.Inner,
      [interop(`Pair\`1[[${text}]]`)]: m.PairOfString,
    },
  };
  const names =
    /typeless ((\w+ )?class( with [^v]*)?|union \w+|\w+ members?|inner integers|(\w+ of )?enum|\w+ of (class|lists))/;
  return tripsOf('messagepack-csharp', [[names, undefined, options]]);
}

export function nerdbankTrips(): RoundTrip[] {
  const m = load(generate(['NerdbankModels.cs'], '--include=Profile'));
  const camel = load(generate(['NerdbankModels.cs'], '--type=Profile', '--camel-case-keys'));
  return tripsOf('nerdbank', [
    [/unkeyed object( without defaults)?/, m.Profile],
    [/camelCase keys/, camel.Profile],
    [/a shared unkeyed object/, t.array(m.Profile)],
    [/keyed object|reading a map with an unknown key/, m.Keyed],
    [/keyed object (with|cut|where|as) .*/, m.Sparse],
    [/keyed objects as maps in a list|a shared object as a map/, t.array(t.nullable(m.Sparse))],
    [/union (case by name|base|as a map|base as a map)|nested union.*/, m.Beast],
    [/union (case by tag|case by given name|as a map by tag)/, m.Vehicle],
    [/reading unknown members that are kept/, m.Keeping],
    [/references with nothing shared|a cycle .*/, m.Link],
    [/a shared object|references with wide ids/, t.array(m.Link)],
    [/a shared union case/, t.array(m.Beast)],
    [/a shared object after a union/, t.tuple(m.Beast, m.Link, m.Link)],
    [/a shared object after a struct/, t.tuple(dotnet.struct(m.Size), m.Link, m.Link)],
  ]);
}
