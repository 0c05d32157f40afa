// Each case passes by default, as released programs need, and is refused under `strict` with a cure that works.
import { encode } from '@msgpack/msgpack';
import { Transform } from 'class-transformer';
import { ContractlessStandardResolver, IgnoreMember, Key, MessagePackObject, t, Union } from 'classpack';
import { onBothPaths } from '../support/both-paths';

const state = Symbol('state');

@MessagePackObject()
class Note {
  @Key(0) price = 0;
  @Key(1, t.nullable(t.string)) title: string | null = null;
  @Key(2, t.optional(t.string)) text?: string;
  @Key(3, t.any) extra: unknown = 1;
  @Key(4, t.bytes) data: Uint8Array = new Uint8Array();
}

@Union(0, () => Dog)
abstract class Pet {}

@MessagePackObject()
class Dog extends Pet {}

const note = (members: object) => Object.assign(new Note(), members);

onBothPaths((lenient) => {
  const strict = lenient.with({ strict: true });

  test('a right value has the same bytes', () => {
    const value = note({ title: 'a', extra: [{ b: null }] });
    expect(strict.serialize(value)).toEqual(lenient.serialize(value));
    expect(strict.clone(value)).toStrictEqual(value);
  });

  test.each<[string, unknown, RegExp]>([
    ['a field with no key, on a later instance', note({ late: 1 }), /late.*@Key/],
    ['a field with a private name', note({ _cache: 1 }), /_cache/],
    ['a field under a symbol', note({ [state]: 1 }), /Symbol\(state\)/],
    ['undefined that would be null', note({ title: undefined }), /title: is undefined, and would come back as null/],
    ['null that would be undefined', note({ text: null }), /text: is null, and would come back as undefined/],
    ['undefined in plain data', note({ extra: { a: [undefined] } }), /extra\.a\[0\]: is undefined/],
    ['another type than the initializer', note({ price: 'five' }), /price: expected number/],
    ['a Buffer that would be a Uint8Array', note({ data: Buffer.of(1) }), /data: is a Buffer/],
    ['a Buffer in plain data', note({ extra: [Buffer.of(1)] }), /extra\[0\]: is a Buffer/],
    ["a union's case with no type", new Dog(), /is a case of Pet/],
  ])('%s', (_, value, message) => {
    for (const serializer of [lenient, strict]) serializer.serialize(new Note());
    expect(lenient.serialize(value)).toBeInstanceOf(Uint8Array);
    expect(() => strict.serialize(value)).toThrow(message);
  });

  test('another type than the initializer is refused on reading too', () => {
    expect(lenient.deserialize(encode([{ a: 1 }]), Note).price).toEqual({ a: 1 });
    expect(() => strict.deserialize(encode([{ a: 1 }]), Note)).toThrow('price: expected number');
  });

  test('an undefined property of a contractless class', () => {
    class Plain {
      name: string | undefined = 'a';
    }
    const contractless = strict.with({ resolver: ContractlessStandardResolver });
    const value = Object.assign(new Plain(), { name: undefined });
    expect(() => contractless.serialize(value)).toThrow('set partial');
    expect(contractless.with({ partial: true }).clone(value)).toStrictEqual(value);
  });

  test('a @Transform that would not run', () => {
    @MessagePackObject()
    class Shout {
      @Key(0) @Transform(({ value }) => value.toUpperCase()) text = 'a';
    }
    expect(lenient.clone(new Shout()).text).toBe('a');
    expect(() => strict.serialize(new Shout())).toThrow('Shout.text: its @Transform would not run');
  });

  test('the cures work', () => {
    @MessagePackObject()
    class Cured {
      @IgnoreMember() _cache = 1;
      @IgnoreMember() [state] = 1;
      @Key(0, Buffer) data = Buffer.of(1);
      @Key(1, t.either(t.number, t.string)) price: number | string = 0;
    }
    const value = Object.assign(new Cured(), { price: 'five' });
    expect(strict.clone(value)).toStrictEqual(value);
    for (const type of [Pet, Dog]) expect(strict.clone(new Dog(), type)).toStrictEqual(new Dog());
  });

  test('a member that starts as a Buffer comes back as one', () => {
    @MessagePackObject()
    class File {
      @Key(0) bare = Buffer.of(1);
      @Key(1, t.bytes) described = Buffer.of(2);
    }
    for (const serializer of [lenient, strict]) expect(serializer.clone(new File())).toStrictEqual(new File());
  });
});
