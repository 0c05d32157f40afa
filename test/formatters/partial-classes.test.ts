import { decode, encode } from '@msgpack/msgpack';
import Ajv from 'ajv/dist/2020';
import { Transform } from 'class-transformer';
import { IsString, MinLength } from 'class-validator';
import {
  ContractError,
  ContractlessStandardResolver,
  fromJson,
  getJsonSchema,
  Key,
  MessagePackObject,
  Migrate,
  t,
  toJson,
  ValidationFailedError,
} from 'classpack';
import { checkSchema, decodeArchive, encodeArchive, snapshotSchema } from 'classpack/archive';
import { collect } from '../promise/trip';
import { onBothPaths } from '../support/both-paths';

@MessagePackObject()
class ByIndex {
  @Key(0, t.string) @IsString() @MinLength(2) name: string | undefined = 'initial';
  @Key(1, t.nullable(t.string)) bio?: string | null;
  @Key(2) note: unknown;
}

@MessagePackObject()
class ByName {
  @Key('name', t.string) @IsString() @MinLength(2) name: string | undefined = 'initial';
  @Key('bio', t.nullable(t.string)) bio?: string | null;
  @Key('note') note: unknown;
}

class Contractless {
  @IsString() @MinLength(2) name: string | undefined = 'initial';
  bio?: string | null;
  note: unknown;
}

const PATCHES = [{}, { bio: null }, { name: 'Ada', note: null }, { name: 'Ada', bio: 'b', note: 1 }];

onBothPaths((whole) => {
  const serializer = whole.with({ partial: true, resolver: ContractlessStandardResolver });

  describe.each([ByIndex, ByName, Contractless])('%p as a partial class', (Class) => {
    const make = (patch: object) => Object.assign(new Class(), { name: undefined }, patch);

    test.each(PATCHES)('%j comes back, in bytes, JSON and archives, and under other options', async (patch) => {
      const bytes = serializer.serialize(make(patch));
      expect(Object.keys(decode(bytes) as object)).toHaveLength(Object.keys(patch).length);
      expect(serializer.deserialize(bytes, Class)).toEqual(patch);
      expect(serializer.deserializeAt(bytes, Class, ['name'])).toBe(patch.name);

      const json = toJson(bytes, Class, { serializer });
      expect(serializer.deserialize(fromJson(json, Class, { serializer }), Class)).toEqual(patch);
      expect(new Ajv({ strict: false }).validate(getJsonSchema(Class, { serializer }), JSON.parse(json))).toBe(true);
      expect(serializer.deserialize(fromJson(JSON.stringify(patch), Class, { serializer }), Class)).toEqual(patch);

      const archive = await collect(encodeArchive(Class, [make(patch)], { serializer }));
      expect(await collect(decodeArchive(archive, Class, { serializer }))).toEqual([patch]);
      for (const option of ['preserveReferences', 'sortKeys', 'freeze', 'strict'])
        expect(serializer.with({ [option]: true }).clone(make(patch))).toEqual(patch);
    });

    test('a value that equals its initializer is not left out as a default', () => {
      expect(serializer.with({ omitDefaults: true }).clone(new Class()).name).toBe('initial');
    });

    test('the rules of a member that is there still run', () => {
      expect(() => serializer.clone(make({ name: 'A' }))).toThrow(ValidationFailedError);
    });

    test('null in a member that cannot be null is refused', () => {
      expect(() => serializer.clone(make({ name: null }))).toThrow(/name/);
    });
  });

  test('int keys become a map, and the arrays that were stored before are still read', () => {
    expect(serializer.deserialize(serializer.serialize(new ByIndex()))).toEqual(new Map([[0, 'initial']]));
    expect(serializer.deserialize(encode(['Ada', 'b']), ByIndex)).toEqual({ name: 'Ada', bio: 'b' });
  });

  test('the option of a class holds for it alone', () => {
    @MessagePackObject({ partial: true })
    class Patch {
      @Key('inner', ByName) inner?: ByName;
    }
    expect(whole.deserialize(encode({}), Patch).inner).toBeUndefined();
    expect(whole.deserialize(encode({ inner: {} }), Patch).inner!.name).toBe('initial');
  });

  test('without partial, a string key that is optional and nullable keeps the difference', () => {
    @MessagePackObject()
    class Patch {
      @Key('nick', t.optional(t.nullable(t.string))) nick?: string | null;
    }
    expect(decode(whole.serialize(new Patch()))).toEqual({});
    expect(whole.clone(new Patch()).nick).toBeUndefined();
    expect(whole.clone(Object.assign(new Patch(), { nick: null })).nick).toBeNull();
  });

  test('a @Transform does not run on an absent member', () => {
    @MessagePackObject()
    class Tagged {
      @Key('tags', t.array(t.string)) @Transform(({ value }) => value ?? []) tags?: string[];
    }
    expect(decode(serializer.with({ transform: {} }).serialize(new Tagged()))).toEqual({});
  });

  test('the JSON Schema allows null only where reading does', () => {
    const fits = new Ajv({ strict: false }).compile(getJsonSchema(ByName, { serializer }));
    expect([fits({ name: null }), fits({ bio: null, note: null })]).toEqual([false, true]);
  });

  test('a migration invents no value for an absent member', () => {
    @Migrate(1, ByName, (old) => ({ title: old.name }))
    @MessagePackObject({ version: 2 })
    class Renamed {
      @Key('title', t.string) title?: string = 'initial';
    }
    @MessagePackObject({ version: 2 })
    class Grown {
      @Key('role', t.string, { since: 2 }) role = 'user';
    }
    for (const Class of [Renamed, Grown]) expect(serializer.deserialize(encode({}), Class)).toEqual({});
  });

  test('an undefined property of a plain object stays undefined', () => {
    expect(serializer.clone({ unset: undefined, empty: null })).toEqual({ empty: null });
  });

  test('the schema check reports defaults that would count as absent', () => {
    const stored = snapshotSchema([ByIndex], { serializer: whole.with({ omitDefaults: true }) });
    expect(checkSchema(stored, [ByIndex], { serializer })).toMatchObject([{ kind: 'retyped' }]);
  });

  test('int keys cannot be partial and keep unknown members', () => {
    @MessagePackObject({ partial: true, keepUnknown: true })
    class Both {
      @Key(0) id = 1;
    }
    expect(() => whole.serialize(new Both())).toThrow(ContractError);
  });

  test('the schema check lets a class become partial, and not the reverse', () => {
    expect(checkSchema(snapshotSchema([ByIndex]), [ByIndex], { serializer })).toEqual([]);
    expect(checkSchema(snapshotSchema([ByIndex], { serializer }), [ByIndex])).toMatchObject([{ kind: 'retyped' }]);
  });
});
