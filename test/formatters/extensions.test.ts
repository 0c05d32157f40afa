import {
  type BytesExtension,
  ContractError,
  Extension,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  type NestedExtension,
  t,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

class Level {
  constructor(readonly value: number) {}
}
class Span {
  constructor(
    readonly from: unknown,
    readonly to: unknown,
  ) {}
}

const level: BytesExtension<Level> = {
  code: 7,
  class: Level,
  encode: ({ value }) => Uint8Array.of(value),
  decode: (payload) => new Level(payload[0]!),
};
const span: NestedExtension<Span> = {
  code: 8,
  class: Span,
  serialize: (writer, { from, to }, context) => [from, to].forEach((end) => context.serialize(writer, end)),
  deserialize: (reader, context) => new Span(context.deserialize(reader), context.deserialize(reader)),
};

@MessagePackObject()
class Gauge {
  @Key(0, Level) typed = new Level(1);
  @Key(1) untyped: unknown = new Span(new Level(2), 'x');
  @Key(2, t.typeless) typeless: unknown = new Level(3);
}

test.each([
  [{ extensions: [level, { ...span, code: 7 }] }, 'Span and Level both have ext code 7'],
  [{ extensions: [{ ...level, code: 100 }] }, 'Level and typeless'],
  [{ extensions: [{ ...level, code: -1 }] }, 'Level and the timestamp'],
  [{ extensions: [{ ...level, code: 1 }], preserveReferences: true }, 'Level and reference'],
  [{ extensionCodes: { typeless: 99 } }, 'typeless and lz4Block'],
  [{ extensions: [{ ...level, code: 128 }] }, 'from -128 to 127'],
  [{ extensions: [level, { ...level, code: 9 }] }, 'Level has two ext codes'],
])('clashing codes are refused: %#', (options, message) => {
  expect(thrown(() => new MessagePackSerializer(options))).toMatchObject({
    code: 'CONTRACT',
    message: expect.stringContaining(message),
  });
});

onBothPaths((plain) => {
  const serializer = plain.with({ extensions: [level, span] });

  test('a registered class is an ext in typed, untyped and typeless places', () => {
    expect(hex(serializer.serialize(new Gauge()))).toBe('93 d4 07 01 c7 05 08 d4 07 02 a1 78 d4 07 03');
    expect(serializer.clone(new Gauge())).toStrictEqual(new Gauge());
    expect(serializer.deserialize(serializer.serialize({ a: new Level(4) }))).toStrictEqual({ a: new Level(4) });
  });

  test('another serializer sees an Extension', () => {
    expect(plain.deserialize(serializer.serialize(new Level(4)))).toStrictEqual(new Extension(7, bytes('04')));
    expect(() => serializer.serialize(new Extension(7, bytes('04')))).toThrow(ContractError);
  });

  test('a built-in class can be registered', () => {
    const custom = plain.with({
      extensions: [
        {
          code: 0,
          class: Date,
          encode: (date: Date) => Uint8Array.of(date.getTime()),
          decode: (payload) => new Date(payload[0]!),
        },
      ],
    });
    expect(hex(custom.serialize([new Date(5)]))).toBe('91 d4 00 05');
    expect(custom.clone({ at: new Date(5) })).toEqual({ at: new Date(5) });
  });

  test('symbols can be registered, and then need no type', () => {
    const symbols = {
      code: 0,
      class: Symbol,
      encode: (symbol) => Buffer.from(symbol.description),
      decode: (name) => Symbol.for(Buffer.from(name).toString()),
    };
    const custom = plain.with({ extensions: [symbols] });
    expect(hex(custom.serialize([Symbol.for('a')]))).toBe('91 d4 00 61');
    expect(custom.clone([Symbol.for('a')])).toEqual([Symbol.for('a')]);
  });

  test('a wrong value, a wrong code and a payload that is not used up are refused', () => {
    expect(thrown(() => serializer.serialize(new Span(1, 2) as never, Level)).code).toBe('TYPE_MISMATCH');
    expect(thrown(() => serializer.deserialize(bytes('d4 09 01'), Level)).code).toBe('TYPE_MISMATCH');
    for (const input of ['c7 03 08 01 02 03', '92 d4 08 01 02'])
      expect(thrown(() => serializer.deserialize(bytes(input))).code).toBe('FORMAT');
  });

  test('our own codes can be moved, which frees them', () => {
    const moved = plain.with({
      extensions: [{ ...level, code: 99 }],
      extensionCodes: { lz4Block: 20, typeless: 21 },
      compression: 'lz4Block',
    });
    expect(hex(moved.serialize(new Level(1)))).toBe('d4 63 01');
    expect(moved.clone(new Level(1))).toStrictEqual(new Level(1));
    expect(moved.serialize('x'.repeat(100))[2]).toBe(20);
    expect(moved.clone(new Set(['x'.repeat(100)]), t.typeless)).toEqual(new Set(['x'.repeat(100)]));
  });

  test('sortKeys reaches into nested payloads, and leaves other payloads as they are', () => {
    const sorted = serializer.with({ sortKeys: true });
    expect(hex(sorted.serialize(new Span({ b: 1, a: 2 }, 0)))).toBe('d7 08 82 a1 61 02 a1 62 01 00');
    for (const payload of ['c1', 'dc', '82 02 00 01 00']) {
      expect(sorted.clone([new Extension(100, bytes(payload))])).toEqual([new Extension(100, bytes(payload))]);
    }
  });
});
