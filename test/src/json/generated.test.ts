// What JSON's generated code does itself, checked against the engine's own conversions and against the plain path.
import 'reflect-metadata';
import { Expose, Transform, Type } from 'class-transformer';
import {
  AfterDeserialize,
  BeforeSerialize,
  ContractlessStandardResolver,
  deserializeEither,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  serializeJson,
  t,
  Union,
} from 'classpack';
import { onBothPaths } from '../../support/both-paths';
import { Dice } from '../../support/random-models/dice';
import { thrown } from '../../support/thrown';

onBothPaths((serializer) => {
  const write = (value: any, type?: any) => serializeJson(value, type, { serializer });
  const read = (text: string | Uint8Array, type?: any): any => deserializeEither(text, type, { serializer });
  const dice = Dice.seeded(1);
  const several = <T>(make: () => T) => Array.from({ length: 2000 }, make);

  describe('numbers', () => {
    const fraction = () => (dice.between(1, 2 ** 26) * 2 ** 26 + dice.between(0, 2 ** 26)) / 2 ** 53;
    const beside = (value: number) => value * (1 + dice.between(-9, 9) * 2 ** -53);

    test.each<[string, () => number]>([
      ['of full precision', () => -fraction() * 10 ** dice.between(-8, 12)],
      ['of few digits', () => Number((fraction() * 10 ** dice.between(-8, 12)).toPrecision(dice.between(1, 15)))],
      ['beside a power of ten', () => beside(10 ** dice.between(-7, 12))],
      ['beside a power of two', () => beside(2 ** dice.between(-25, 40))],
      ['beside a multiple of a billion', () => dice.between(1, 9e6) * 1e9 + dice.between(-1, 1)],
    ])('%s are written and read as JSON does', (_, make) => {
      const values = several(make);
      expect(write(values, t.array(t.number))).toBe(JSON.stringify(values));
      const text = `[${values.map((value) => value.toPrecision(dice.between(16, 24)))}]`;
      expect(read(text, t.array(t.number))).toEqual(JSON.parse(text));
    });

    test('of 64 bits stay exact', () => {
      const type = t.tuple(t.int64, t.uint64, t.any);
      const text = '[-9223372036854775808,18446744073709551615,9007199254740993]';
      expect(read(text, type)).toEqual([-(2n ** 63n), 2n ** 64n - 1n, 2n ** 53n + 1n]);
      expect(write(read(text, type), type)).toBe(text);
      expect(thrown(() => read('9223372036854775808', t.int64)).code).toBe('TYPE_MISMATCH');
    });
  });

  test('dates of any year are written and read as Date does', () => {
    const dates = several(() => new Date(dice.between(-70e6, 300e6) * 1e6 + dice.between(0, 1e6)));
    expect(write(dates, t.array(t.date))).toBe(JSON.stringify(dates));
    expect(read(JSON.stringify(dates), t.array(t.date))).toEqual(dates);
    for (const text of ['2000-02-29T23:59:59.9999-01:30', '1969-12-31T00:00:00.5+14:00', '0001-01-01T00:00:00Z'])
      expect(read(`"${text}"`, t.date)).toEqual(new Date(text));
  });

  test.each(['1900-02-29T00:00:00Z', '2026-04-31T00:00:00Z', '2026-01-01T00:60:00Z', '2026-01-01T00:00:00.Z'])(
    '%s is no date',
    (text) => expect(thrown(() => read(`"${text}"`, t.date)).code).toBe('TYPE_MISMATCH'),
  );

  test('text is written and read as JSON does', () => {
    const characters = [...'aaaaaaaaaaaaaaaaaaaaaaaa !#[]"\\/\n\0\x1f\x7fé€😀\ufeff', '\\ud800'];
    const texts = several(() => Array.from({ length: dice.between(0, 40) }, () => dice.pick(characters)).join(''));
    const record = Object.fromEntries(texts.map((text) => [text, text]));
    expect(write(record)).toBe(JSON.stringify(record));
    expect(read(Buffer.from(JSON.stringify(record, null, 2)))).toEqual(record);
    expect(write('a\ud800')).toBe('"a\ufffd"');
  });

  describe('with user code', () => {
    let log: string[] = [];
    beforeEach(() => void (log = []));

    @Union(0, () => Line)
    abstract class Item {}

    @MessagePackObject()
    class Line extends Item {
      @Key(0, t.int32) count = 1;
      @Key(1, t.map(t.any, t.int32)) notes = new Map<unknown, number>();
      @BeforeSerialize() writing() {
        log.push(`writing ${write(this.count)}`);
      }
      @AfterDeserialize() arrived() {
        log.push(`read ${read(String(this.count))}`);
      }
    }
    const lineOf = (count: number, key: unknown = 'a') =>
      Object.assign(new Line(), { count, notes: new Map([[key, 0]]) });

    test('a hook runs once, even if a later value fails, and may use JSON itself', () => {
      const { message } = thrown(() => read('[[0,{"count":2}],\n[0,{"count":"é"}]]', t.array(Item)));
      expect(message).toBe('$[1].count: expected int32, found str "é" (line 2, column 13)');
      expect(thrown(() => write([lineOf(3), lineOf(0.5)], t.array(Item))).path).toBe('$[1].count');
      expect(log).toEqual(['read 2', 'writing 3', 'writing 0.5']);
    });

    test('a mistake in the text comes before a wrong value, and a wrong number of items before that too', () => {
      expect(thrown(() => read('[{"count":"x"},]', t.array(Line))).message).toContain('no comma before ]');
      for (const text of ['[0,{"count":"x"},1]', '[0,{},1]'])
        expect(thrown(() => read(text, Item)).message).toContain('found array of 3');
    });

    test('a value that JSON cannot spell has its path, and comes after one that cannot be written', () => {
      const error = thrown(() => write([lineOf(1), lineOf(2, 7), lineOf(3, 8)], t.array(Line)));
      expect([error.path, error.offset]).toEqual(['$[1].notes', undefined]);
      expect(thrown(() => write([lineOf(2, 7), lineOf(0.5)], t.array(Line))).path).toBe('$[1].count');
    });

    test('a transform of a DTO runs once, and sees the whole object', () => {
      class Price {
        @Transform(({ value, obj }) => (log.push('transform'), `${value} ${obj.currency}`), { toClassOnly: true })
        amount = '';
        currency = '';
        @Type(() => Date) at?: Date;
        @Expose() get label() {
          return this.amount.toUpperCase();
        }
      }
      const options = { serializer: serializer.with({ resolver: ContractlessStandardResolver }) };
      const price = deserializeEither('{"amount":5,"at":0,"currency":"eur"}', Price, options);
      expect([price.amount, price.at, log]).toEqual(['5 eur', new Date(0), ['transform']]);
      expect(serializeJson(price, Price, options)).toBe(
        '{"amount":"5 eur","currency":"eur","at":"1970-01-01T00:00:00.000Z","label":"5 EUR"}',
      );
    });
  });

  test('a key in another case is refused in each object that lacks the right one', () => {
    @MessagePackObject()
    class User {
      @Key(0, t.int32) userId = 0;
    }
    const options = { serializer: serializer.with({ namingPolicy: 'camelCase' }) };
    const both = '{"UserID":[1,{"a":2}], "userId":2}';
    expect(deserializeEither(both, User, options).userId).toBe(2);
    const { message } = thrown(() => deserializeEither(`[${both},\n{"x":1,"UserID":1}]`, t.array(User), options));
    expect(message).toMatch(/^\$\[1\]: expected the key "userId", found str "UserID".*\(line 2, column 8\)$/);
  });

  test('serializeJson keeps to maxBytes, whether or not the serializer compresses', () => {
    const options = { serializer: serializer.with({ maxBytes: 100, compression: 'lz4Block' }) };
    expect(serializeJson('a'.repeat(98), t.string, options)).toHaveLength(100);
    expect(thrown(() => serializeJson('a'.repeat(99), t.string, options)).code).toBe('LIMIT');
  });
});

test('where generating code is forbidden, JSON is read and written all the same', () => {
  const options = { serializer: new MessagePackSerializer({ codegenAfter: 0 }) };
  const refusal = jest.spyOn(globalThis, 'Function').mockImplementation(() => {
    throw new EvalError('refused');
  });
  try {
    expect(deserializeEither(serializeJson([1], t.array(t.int32), options), t.array(t.int32), options)).toEqual([1]);
    expect(refusal).toHaveBeenCalled();
  } finally {
    refusal.mockRestore();
  }
});
