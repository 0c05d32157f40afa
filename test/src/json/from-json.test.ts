import { decode } from '@msgpack/msgpack';
import {
  deserialize,
  fromJson,
  Key,
  MessagePackError,
  MessagePackObject,
  MessagePackSerializer,
  t,
  toJson,
} from 'classpack';
import fc from 'fast-check';
import { onBothPaths } from '../../support/both-paths';
import { hex } from '../../support/hex';
import { randomInstance } from '../../support/random-models';
import { thrown } from '../../support/thrown';

const using = (options) => ({ serializer: new MessagePackSerializer(options) });

test.each([
  ['18446744073709551615', 'cf ff ff ff ff ff ff ff ff'],
  ['-9223372036854775808', 'd3 80 00 00 00 00 00 00 00'],
  ['9007199254740993', 'cf 00 20 00 00 00 00 00 01'],
  ['9007199254740993.0', 'cf 00 20 00 00 00 00 00 01'],
  ['9007199254740992.0', 'cb 43 40 00 00 00 00 00 00'],
  ['2', '02'],
  ['2.0', 'cb 40 00 00 00 00 00 00 00'],
  ['2E0', 'cb 40 00 00 00 00 00 00 00'],
  ['-0', 'cb 80 00 00 00 00 00 00 00'],
  ['0.0e-999', 'cb 00 00 00 00 00 00 00 00'],
  ['100000000000000000000', 'cb 44 15 af 1d 78 b5 8c 40'],
  ['"\\ud83d\\ude00\\/"', 'a5 f0 9f 98 80 2f'],
  [' [ [ ] , { } , "],\\"{" ] ', '93 90 80 a4 5d 2c 22 7b'],
  ['{"2":true,"1":null}', '82 a1 32 c3 a1 31 c0'],
  ['{"$ext":5}', '81 a4 24 65 78 74 05'],
])('%s is %s', (json, data) => {
  expect(hex(fromJson(json))).toBe(data);
});

test('another library reads what JSON.parse would', () => {
  const property = fc.property(fc.jsonValue({ maxDepth: 4 }), fc.constantFrom('', '\t'), (value, indent) => {
    const text = JSON.stringify(value, undefined, indent);
    fc.pre(!text.includes('__proto__') && !/\d{16}/.test(text.replace(/\.\d+/g, '')));
    expect(decode(fromJson(text))).toEqual(JSON.parse(text));
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('it takes the texts that JSON.parse takes, and no others', () => {
  const tokens = [...'[]{},:"\\ \n0-.+', '[]', '{"a":', '"b"', 'null', 'true', '1', 'e2', '\\u0041', '\u00a0'];
  const succeeds = (work, kind) => {
    try {
      return work() !== undefined;
    } catch (error) {
      if ((error as Error).name === kind || error instanceof MessagePackError) return false;
      throw error;
    }
  };
  const property = fc.property(fc.array(fc.constantFrom(...tokens), { maxLength: 6 }), (parts) => {
    const text = parts.join('');
    fc.pre(!/e\d{3}/.test(text));
    return succeeds(() => fromJson(text), '') === succeeds(() => JSON.parse(text), 'SyntaxError');
  });
  fc.assert(property, { seed: 3, numRuns: 5000 });
});

test('every float and 64-bit integer comes back through JSON with the same bytes', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  const type = t.tuple(t.float64, t.float64, t.bigint);
  const numbers = fc.tuple(
    finite,
    fc.bigInt(-(2n ** 70n), 2n ** 70n).map(Number),
    fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n),
  );
  const { serializer } = using({});
  const property = fc.property(numbers, (value) => {
    const data = serializer.serialize([...value], type);
    expect(hex(fromJson(toJson(data)))).toBe(hex(data));
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('keys are told apart exactly, however long they are and whatever they start with', () => {
  const lengths = [16_381, 16_382, 16_383, 32_764, 40_000];
  const keys = [
    '',
    '1',
    '#1',
    '##1',
    ...lengths.flatMap((length) => ['k'.repeat(length), `${'k'.repeat(length)}!`.slice(1)]),
  ];
  const objectOf = (names: string[]) => `{${names.map((name) => `"${name}":0`).join()}}`;
  expect(toJson(fromJson(objectOf(keys))) === objectOf(keys)).toBe(true);
  for (const key of keys) expect(thrown(() => fromJson(objectOf([...keys, key]))).message).toContain('given twice');
});

test('keys such as __proto__ are data', () => {
  const value: any = deserialize(fromJson('{"__proto__":{"a":1},"constructor":2}'));
  expect(Object.entries(value)).toEqual([
    ['__proto__', { a: 1 }],
    ['constructor', 2],
  ]);
  expect(value.a).toBeUndefined();
});

test.each([
  ['{"a":1,\n"\\u0061":2}', '$: the key "a" is given twice (line 2, column 1)'],
  [
    '[18446744073709551617]',
    '$[0]: 18446744073709551617 has more than 64 bits, and would be rounded. Put it in quotes (line 1, column 2)',
  ],
  ['1e400', '$: 1e400 is beyond the range of a float64. Put it in quotes (line 1, column 1)'],
  ['1e-400', '$: 1e-400 is beyond the range of a float64. Put it in quotes (line 1, column 1)'],
  ['{"a":"\\ud83d"}', '$.a: a string holds half of a surrogate pair, which UTF-8 cannot store (line 1, column 6)'],
  ['"\udc00"', '$: a string holds half of a surrogate pair, which UTF-8 cannot store (line 1, column 1)'],
  ['[1,\r\n2,\r\n]', '$: JSON allows no comma before ] (line 2, column 2)'],
  ['{\r// note\r}', '$: expected a key in double quotes, found "/". JSON has no comments (line 2, column 1)'],
  ['[“a”]', '$[0]: expected a value, found U+201C. Strings take straight double quotes (line 1, column 2)'],
  ['[1,\u00a02]', '$[1]: expected a value, found U+00A0. Remove this invisible character (line 1, column 4)'],
  ['```json', '$: expected a value, found "`". Remove the Markdown fence around the JSON (line 1, column 1)'],
  ['NaN', '$: expected a value, found "NaN". Put it in quotes (line 1, column 1)'],
  ['007', '$: expected a value, found "007" (line 1, column 1)'],
  ['"C:\\dir"', '$: a backslash starts no escape here. Write one backslash as \\\\ (line 1, column 4)'],
  ['"a\nb"', '$: a string holds a line break. Close the string, or write an escape (line 1, column 3)'],
  ['{}\n{}', '$: expected the end of the text after one value, found "{" (line 2, column 1)'],
])('%j is refused with its cause and line', (json, message) => {
  expect(thrown(() => fromJson(json))).toMatchObject({ code: 'FORMAT', message, offset: undefined });
});

test.each(['', ' \n', '[1,', '{"a"', '"abc', '"a\\u00'])('%j is cut short', (json) => {
  expect(thrown(() => fromJson(json)).code).toBe('TRUNCATED');
});

describe('JSON as people save it', () => {
  const text = '\n{"é":\n\n"😀"}\n';
  const utf16 = (saved: string) => Buffer.from(saved, 'utf16le');

  test.each([
    ['a string with a byte-order mark', `\ufeff${text}`],
    ['a mark after a blank line', `\r\n\ufeff${text}`],
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16LE with a mark', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(text).swap16()],
    ['UTF-16BE with a mark', utf16(`\ufeff${text}`).swap16()],
  ])('%s gives the same bytes', (_, saved) => {
    expect(hex(fromJson(saved))).toBe('81 a2 c3 a9 a4 f0 9f 98 80');
  });

  test.each([
    [Buffer.from('{\n"é":1}', 'latin1'), 'not valid UTF-8. Save it as UTF-8 (line 2, column 2)'],
    [utf16('\ufeff[1]').subarray(0, -1), 'not valid UTF-16LE. Save it as UTF-8 (line 1, column 3)'],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), 'is UTF-32'],
  ])('an encoding that cannot be read is named', (saved, message) => {
    expect(thrown(() => fromJson(saved)).message).toContain(message);
  });
});

describe("the serializer's options", () => {
  test('maxDepth holds, also where the stack would not', () => {
    expect(hex(fromJson('[{}]', undefined, using({ maxDepth: 2 })))).toBe('91 80');
    expect(thrown(() => fromJson('[{"a":[]}]', undefined, using({ maxDepth: 2 }))).code).toBe('LIMIT');
    expect(thrown(() => fromJson('['.repeat(100_000))).code).toBe('LIMIT');
    expect(thrown(() => fromJson('['.repeat(100_000), undefined, using({ maxDepth: 1_000_000 }))).code).toBe('LIMIT');
  });

  test('maxBytes bounds the text and the bytes', () => {
    for (const json of ['"a long string"', '[0.1,0.2]']) {
      expect(thrown(() => fromJson(json, undefined, using({ maxBytes: 10 }))).code).toBe('LIMIT');
    }
  });

  test('keys are sorted and the bytes packed as serialize would', () => {
    const options = using({ sortKeys: true, compression: 'lz4Block' });
    const value = { b: 'x'.repeat(200), a: 1 };
    expect(fromJson(JSON.stringify(value), undefined, options)).toEqual(options.serializer.serialize(value));
  });
});

describe('with a type', () => {
  @MessagePackObject()
  class Reading {
    @Key(0, t.float32) level = 0;
    @Key(2, t.bytes) raw: Uint8Array = new Uint8Array(0);
  }

  test('names become keys, and each value takes the form of its member', () => {
    expect(hex(fromJson('{"raw":"AQ==","level":2}', Reading))).toBe('93 ca 40 00 00 00 c0 c4 01 01');
  });

  test('a member that the class lacks is refused, since it would be lost', () => {
    expect(thrown(() => fromJson('{\n"levle":2}', Reading)).message).toBe(
      'Reading: expected a key of Reading, found str "levle". The member is unknown (line 2, column 1)',
    );
  });

  onBothPaths((serializer) => {
    test('it undoes toJson for random classes', () => {
      const property = fc.property(randomInstance, ({ type, value }) => {
        const data = serializer.serialize(value, type);
        const json = toJson(data, type, { serializer });
        const spelled = (given) => toJson(given, type, { serializer });
        expect(spelled(fromJson(json, type, { serializer }))).toBe(json);
        // In a member with no type, the spelling of these stays a string.
        if (!/NaN|Infinity/.test(json)) expect(hex(fromJson(json, type, { serializer }))).toBe(hex(data));
      });
      fc.assert(property, { seed: 5, numRuns: 200 });
    });
  });
});
