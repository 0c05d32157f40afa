import { deserializeEither, fromJson, serializeJson, toJson } from 'classpack';
import { seedsOf } from './messages';
import { Loose, PLAIN_DATA, TYPED_DATA } from './models';
import { assertSame, attempt, checkWritingBack, fault, type Setup, setupsOf } from './oracles';
import type { Target } from './target';

const DATA = TYPED_DATA.filter(([type]) => type !== Loose);
const setups = setupsOf([{}], [undefined, ...DATA.map(([type]) => type)]);

const WORDS = String.raw`[ ] { } , : " \ [] {} "" null true false 0 -0 -1 1.0 0.1 1e3 1E-7 1e400 1e-400 300 4294967296
  9007199254740993 18446744073709551615 -9223372036854775809 \u0000 \ud83d \ud83d\ude00 \n \/ é "__proto__":{},
  "constructor": "$v":2, "$type": "1": "NaN" "AQI=" "1970-01-01T00:00:00Z" "2001-02-30T00:00:00+01:00" [0,{}]
  "2000-02-29T23:59:59.9999-01:30" 0.30000000000000004 123456789.123456789`
  .split(/\s+/)
  .concat(' ', '\n', '\ufeff', '\0');

/** As JSON.parse would give it: wide integers rounded, and no sign on zero. */
const asParsed = (value: unknown) =>
  JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? Number(item) : item));

function checkAgainstTheEngine({ generated }: Setup, data: Uint8Array, bytes: Uint8Array) {
  // UTF-16 is beyond JSON.parse.
  if (data.includes(0) || data[0]! >= 0xfe) return;
  // Joined files leave byte-order marks among the leading space, which JSON.parse refuses.
  const text = new TextDecoder().decode(data).replace(/^[ \n\r\t\ufeff]+/, '');
  assertSame(asParsed(generated.deserialize(bytes)), asParsed(JSON.parse(text)), 'JSON.parse reads another value');
  assertSame(fromJson(toJson(bytes)), bytes, 'JSON does not come back as the same bytes');
}

function checkTyped(setup: Setup, data: Uint8Array, bytes: Uint8Array) {
  const { generated: serializer, type } = setup;
  const fromBytes = attempt(() => serializer.deserialize(bytes, type));
  if (fromBytes.error && fromBytes.error.code !== 'VALIDATION_FAILED') {
    throw fault(`converted JSON cannot be read: ${fromBytes.error.code}`, fromBytes.error.message);
  }
  const direct = attempt(() => deserializeEither(data, type, { serializer, format: 'json' }));
  assertSame(direct.error?.code, fromBytes.error?.code, 'JSON is validated differently');
  assertSame(direct.value, fromBytes.value, 'converting changes what JSON is read as');
  if (!direct.error) checkWritingBack(setup, direct.value);
}

/** Reads and writes JSON with and without generated code, which must agree with each other and with `toJson`. */
function checkBothPaths({ generated, plain, type }: Setup, input: Uint8Array | string) {
  const [read, expected] = [generated, plain].map((serializer) =>
    attempt(() => deserializeEither(input, type, { serializer, format: 'json' })),
  );
  assertSame(read!.error?.message, expected!.error?.message, 'generated and plain code refuse JSON differently');
  assertSame(read!.value, expected!.value, 'generated and plain code read different values from JSON');
  if (read!.error) return;
  const { value } = read!;
  const [written, plainly] = [generated, plain].map((serializer) =>
    attempt(() => serializeJson(value, type, { serializer })),
  );
  assertSame(written!.error?.message, plainly!.error?.message, 'generated and plain code fail to write differently');
  assertSame(written!.value, plainly!.value, 'generated and plain code write different JSON');
  const printed = attempt(() => toJson(plain.serialize(value, type), type, { serializer: plain })).value;
  if (printed !== undefined) assertSame(written!.value, printed, 'serializeJson and toJson give different text');
}

export const json: Target = {
  variants: setups.length,
  words: WORDS,
  seeds: () =>
    seedsOf(setups, [...PLAIN_DATA, ...DATA.map(([, value]) => value)]).flatMap(({ variant, data }) => {
      const text = attempt(() => toJson(data, setups[variant]!.type)).value;
      return text === undefined ? [] : [{ variant, data: Buffer.from(text) }];
    }),
  check({ variant, data }) {
    const setup = setups[variant]!;
    const { generated, plain, type } = setup;
    const [first, second] = [generated, plain].map((serializer) => attempt(() => fromJson(data, type, { serializer })));
    assertSame(first!.error?.message, second!.error?.message, 'generated and plain code fail differently');
    assertSame(first!.value, second!.value, 'generated and plain code write different bytes');
    if (first!.value) (type ? checkTyped : checkAgainstTheEngine)(setup, data, first!.value);
    else attempt(() => deserializeEither(data, type, { serializer: generated }));
    checkBothPaths(setup, data.length % 2 === 0 ? data : new TextDecoder().decode(data));
  },
};
