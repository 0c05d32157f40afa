import { deserialize, MessagePackSerializer, serialize, t, type TypeRef } from 'classpack';
import { DateTime, DateTimeOffset, dotnet, NerdbankResolver } from 'classpack/dotnet';
import { enumsByName, GUID, MAX_TICKS, SAMPLE_TICKS } from '../../interop/cases/samples';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';

const nerdbank = new MessagePackSerializer({ resolver: NerdbankResolver });
const byName = new MessagePackSerializer(enumsByName());

const WRONG_VALUES: Record<string, unknown[]> = {
  guid: [GUID.toUpperCase(), GUID.replaceAll('-', ''), `{${GUID}}`, `${GUID}\n`, 1, [GUID]],
  nativeGuid: [GUID.toUpperCase(), new Uint8Array(16)],
  decimal: [1.5, '', '1.', '.5', '01', '+1', '1e3', '79228162514264337593543950336', `0.${'1'.repeat(29)}`],
  nativeDecimal: [1.5, '7922816251426433759354395033.6'],
  dateTime: [new Date(0), { ticks: 0n, kind: 'utc' }, new DateTime(0n, 'unspecified')],
  nativeDateTime: [new Date(0), 0n],
  dateTimeOffset: [new Date(0), new DateTime(0n)],
  timeSpan: [1, 2n ** 63n, -(2n ** 63n) - 1n],
  timeOnly: ['12:00', -1n, 864_000_000_000n],
  dateOnly: ['2023-02-29', '2024-13-01', '0000-01-01', '2024-2-9', '2024-02-29T00:00Z', new Date(0)],
  char: ['', 'ab', '😀', 65],
  uri: [new URL('https://example.com')],
  version: ['1', '1.2.3.4.5', '1.02', '1.2147483648', '1.-2', 1.2],
  bigInteger: [1],
  int128: [1, 2n ** 127n, -(2n ** 127n) - 1n],
  uint128: [-1n, 2n ** 128n],
  complex: [{ real: 1 }, { real: 1, imaginary: 2, more: 3 }, { real: '1', imaginary: 2 }, [1, 2]],
};

test.each(Object.entries(WRONG_VALUES))(
  'dotnet.%s refuses what would not come back, in both dialects',
  (name, values) => {
    const type = dotnet[name] as TypeRef;
    for (const value of [...values, null, undefined]) {
      expect(thrown(() => serialize(value, type)).code).toBe('TYPE_MISMATCH');
      expect(thrown(() => nerdbank.serialize(value, type)).code).toBe('TYPE_MISMATCH');
    }
  },
);

test.each(Object.keys(WRONG_VALUES))('dotnet.%s refuses a value of another family, and says where', (name) => {
  for (const serializer of [new MessagePackSerializer(), nerdbank]) {
    for (const foreign of ['c0', 'c3', 'd4 2a 00']) {
      const error = thrown(() => serializer.deserialize(bytes(`91 ${foreign}`), t.array(dotnet[name] as TypeRef)));
      expect(error).toMatchObject({ code: 'TYPE_MISMATCH', path: '$[0]', offset: 1 });
    }
  }
});

test.each([
  ['nativeGuid', 'of 15 bytes', `c4 0f ${'00'.repeat(15)}`, 'TYPE_MISMATCH'],
  ['nativeDecimal', 'with a scale of 29', `c4 10 0000 1d 00 ${'00'.repeat(12)}`, 'FORMAT'],
  ['nativeDecimal', 'with low flags', `c4 10 0100 00 00 ${'00'.repeat(12)}`, 'FORMAT'],
  ['nativeDecimal', 'with high flags', `c4 10 0000 00 01 ${'00'.repeat(12)}`, 'FORMAT'],
  ['dateTime', 'before the year 1', 'c7 0c ff 00000000 fffffff1886e08ff', 'TYPE_MISMATCH'],
  ['dateTime', 'after the year 9999', 'c7 0c ff 00000000 0000003afff44180', 'TYPE_MISMATCH'],
  ['nativeDateTime', 'after the year 9999', 'cf 2bca2875f4374000', 'TYPE_MISMATCH'],
  ['nativeDateTime', 'of a fourth kind', 'ff', 'TYPE_MISMATCH'],
  ['nativeDateTime', 'beyond a long', 'cf 8000000000000000', 'TYPE_MISMATCH'],
  ['dateTimeOffset', 'whose instant is before the year 1', '92 c70cff 00000000 fffffff1886e0900 3c', 'TYPE_MISMATCH'],
  ['timeSpan', 'beyond a long', 'cf 8000000000000000', 'TYPE_MISMATCH'],
  ['dateOnly', 'before the year 1', 'ff', 'TYPE_MISMATCH'],
  ['int128', 'of one byte', 'c4 01 01', 'TYPE_MISMATCH'],
])('dotnet.%s refuses data %s', (name, _, data, code) => {
  expect(thrown(() => deserialize(bytes(data), dotnet[name] as TypeRef))).toMatchObject({ code, offset: 0 });
});

test('a Guid is text, its native form swaps the first three groups, and Nerdbank keeps the order of the text', () => {
  expect(deserialize(serialize(GUID, dotnet.guid))).toBe(GUID);
  expect(hex(serialize(GUID, dotnet.nativeGuid))).toBe(hex(bytes('c4 10 33221100 5544 7766 8899aabbccddeeff')));
  expect(hex(nerdbank.serialize(GUID, dotnet.nativeGuid))).toBe(hex(bytes(`d8 02 ${GUID}`)));
});

test('128-bit integers are 16 little-endian bytes', () => {
  const data = bytes(`c4 10 01 ${'00'.repeat(14)} 80`);
  expect(serialize(1n - 2n ** 127n, dotnet.int128)).toEqual(data);
  expect(serialize(1n + 2n ** 127n, dotnet.uint128)).toEqual(data);
  expect([deserialize(data, dotnet.int128), deserialize(data, dotnet.uint128)]).toEqual([
    1n - 2n ** 127n,
    1n + 2n ** 127n,
  ]);
  expect(thrown(() => nerdbank.deserialize(bytes('ff'), dotnet.uint128)).code).toBe('TYPE_MISMATCH');
});

test('reading with zeroCopy leaves the input as it was', () => {
  const data = nerdbank.serialize([2n ** 100n, 2n ** 100n], t.tuple(dotnet.int128, dotnet.bigInteger));
  const before = hex(data);
  nerdbank.with({ zeroCopy: true }).deserialize(data, t.tuple(dotnet.int128, dotnet.bigInteger));
  expect(hex(data)).toBe(before);
});

test('a fixed integer checks its range and its kind both ways', () => {
  for (const value of [128, 1.5, -0, 1n, '1']) {
    expect(thrown(() => serialize(value as number, dotnet.fixed('int8'))).code).toBe('TYPE_MISMATCH');
  }
  expect(thrown(() => serialize(1 as never, dotnet.fixed('int64'))).code).toBe('TYPE_MISMATCH');
  expect(thrown(() => deserialize(bytes('cc 80'), dotnet.fixed('int8'))).code).toBe('TYPE_MISMATCH');
  expect(thrown(() => dotnet.fixed('int24' as never)).message).toContain('one of int8');
});

describe('DateTimeOffset', () => {
  const tenAtPlusTwo = DateTimeOffset.fromDate(new Date('2024-02-29T08:00:00Z'), 120);

  test('holds the clock for MessagePack-CSharp, and the instant for Nerdbank', () => {
    const clock = serialize(tenAtPlusTwo, dotnet.dateTimeOffset);
    const instant = nerdbank.serialize(tenAtPlusTwo, dotnet.dateTimeOffset);
    expect(deserialize(clock)).toEqual([new Date('2024-02-29T10:00:00Z'), 120]);
    expect(deserialize(instant)).toEqual([new Date('2024-02-29T08:00:00Z'), 120]);
    expect(deserialize(clock, dotnet.dateTimeOffset).toDate()).toEqual(new Date('2024-02-29T08:00:00Z'));
    expect(nerdbank.deserialize(instant, dotnet.dateTimeOffset)).toStrictEqual(tenAtPlusTwo);
  });

  test('prints as .NET does with the format "O"', () => {
    expect(JSON.stringify(tenAtPlusTwo)).toBe('"2024-02-29T10:00:00.0000000+02:00"');
    expect(String(new DateTimeOffset(SAMPLE_TICKS, -570))).toBe('2024-02-29T00:30:00.1234567-09:30');
  });

  test('takes an offset of -0 as 0', () => {
    expect(new DateTimeOffset(0n, -0)).toStrictEqual(new DateTimeOffset(0n));
  });

  test.each([
    [0n, -1],
    [MAX_TICKS, 1],
    [-1n, 60],
    [SAMPLE_TICKS, 841],
    [SAMPLE_TICKS, 0.5],
  ])('refuses %s ticks at %s minutes', (ticks, minutes) => {
    expect(thrown(() => new DateTimeOffset(ticks, minutes)).code).toBe('TYPE_MISMATCH');
  });

  test('counts toward depth', () => {
    const shallow = new MessagePackSerializer({ maxDepth: 1 });
    const type = t.array(dotnet.dateTimeOffset);
    expect(thrown(() => shallow.serialize([tenAtPlusTwo], type)).code).toBe('LIMIT');
    expect(thrown(() => shallow.deserialize(serialize([tenAtPlusTwo], type), type)).code).toBe('LIMIT');
  });
});

describe('DateTime', () => {
  test('converts to and from a Date, cutting toward the past', () => {
    expect(DateTime.fromDate(new Date(0)).ticks).toBe(621_355_968_000_000_000n);
    expect(new DateTime(621_355_967_999_999_999n).toDate()).toEqual(new Date(-1));
  });

  test('prints every tick', () => {
    expect(JSON.stringify(new DateTime(MAX_TICKS))).toBe('"9999-12-31T23:59:59.9999999Z"');
    expect(String(new DateTime(1n, 'unspecified'))).toBe('0001-01-01T00:00:00.0000001');
  });

  test('refuses what .NET has no value for', () => {
    for (const ticks of [-1n, MAX_TICKS + 1n, 5])
      expect(thrown(() => new DateTime(ticks as bigint)).code).toBe('TYPE_MISMATCH');
    expect(thrown(() => new DateTime(0n, 'Utc' as never)).code).toBe('TYPE_MISMATCH');
    expect(thrown(() => DateTime.fromDate(new Date(NaN))).code).toBe('TYPE_MISMATCH');
  });

  test("cannot be local in Nerdbank's high-fidelity form, which drops the offset", () => {
    expect(thrown(() => nerdbank.serialize(new DateTime(0n, 'local'), dotnet.nativeDateTime)).message).toContain(
      'DateTimeOffset',
    );
    expect(nerdbank.deserialize(bytes('92 05 01'), dotnet.nativeDateTime)).toStrictEqual(new DateTime(5n));
  });
});

describe('flags', () => {
  const Small = { A: 1, B: 2, Both: 3, Again: 2 };
  const small = dotnet.flags(Small, 'uint8');

  test('read names and numbers whichever form is written', () => {
    for (const serializer of [new MessagePackSerializer(), byName]) {
      expect(serializer.deserialize(serialize(['A,B', 3, '131', 'Both']), t.array(small))).toEqual([3, 3, 131, 3]);
    }
  });

  test('write zero as a number where no member has it, and of two names the one that each library takes', () => {
    expect(deserialize(byName.serialize([0, 2], t.array(small)))).toEqual(['0', 'Again']);
    expect(deserialize(byName.with(enumsByName(NerdbankResolver)).serialize([0, 2], t.array(small)))).toEqual([0, 'B']);
  });

  test.each(['C', 'A, C', 'a', '', '256', '-1', 'A,A,A,A,A', 256])('refuse to read %j', (stored) => {
    expect(thrown(() => deserialize(serialize(stored), small))).toMatchObject({ code: 'TYPE_MISMATCH', offset: 0 });
  });

  test.each([256, -1, 1.5, -0, 1n, 'A'])('refuse to write %s', (value) => {
    expect(thrown(() => serialize(value as number, small)).code).toBe('TYPE_MISMATCH');
    expect(thrown(() => byName.serialize(value as number, small)).code).toBe('TYPE_MISMATCH');
  });

  test.each([[{ High: 2 ** 31 }], [{ Text: 'text' }], [undefined]])('refuse the declaration %j', (values) => {
    expect(thrown(() => dotnet.flags(values!)).code).toBe('CONTRACT');
  });
});
