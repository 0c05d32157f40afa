import { MessagePackError, MessagePackSerializer, type SerializerOptions } from 'classpack';
import fc from 'fast-check';
import { hex } from '../support/hex';
import { randomInstance } from '../support/random-models';

const generated = new MessagePackSerializer();
const plain = generated.with({ codegen: false });

/** What a call gives, or all that its error says. */
function outcome(work: () => unknown) {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof MessagePackError) || error.code === 'USER_CODE') throw error;
    return { code: error.code, message: error.message, path: error.path, offset: error.offset };
  }
}

test.each<SerializerOptions>([
  {},
  { pooledOutput: true, zeroCopy: true },
  { preserveReferences: true, internStrings: true },
  { omitDefaults: true, sortKeys: true, compression: 'lz4Block' },
])('random classes come back equal, in the same bytes with and without generated code, given %j', (options) => {
  const [fast, slow] = [generated.with(options), plain.with(options)];
  fc.assert(
    fc.property(randomInstance, ({ type, value }) => {
      const bytes = fast.serialize(value, type);
      expect(hex(slow.serialize(value, type))).toBe(hex(bytes));
      for (const serializer of [fast, slow]) {
        const again = serializer.deserialize(bytes, type);
        expect(again).toEqual(value);
        expect(again).toBeInstanceOf(type);
        expect(hex(serializer.serialize(again, type))).toBe(hex(bytes));
      }
    }),
    { seed: 2, numRuns: 250 },
  );
});

test('damaged bytes give the same value or the same error with and without generated code', () => {
  const heads = fc.constantFrom(
    0xc0,
    0xc1,
    0xc3,
    0xcb,
    0xcc,
    0xcd,
    0xce,
    0x80,
    0x81,
    0x90,
    0x92,
    0x9f,
    0xa1,
    0xdc,
    0xff,
  );
  const damage = fc.record({ at: fc.nat(), byte: fc.oneof(heads, fc.nat(255)), isCut: fc.boolean() });
  fc.assert(
    fc.property(randomInstance, fc.array(damage, { minLength: 20, maxLength: 20 }), ({ type, value }, damages) => {
      const whole = generated.serialize(value, type);
      for (const { at, byte, isCut } of damages) {
        const bytes = isCut ? whole.slice(0, at % whole.length) : whole.with(at % whole.length, byte);
        expect(outcome(() => generated.deserialize(bytes, type))).toEqual(
          outcome(() => plain.deserialize(bytes, type)),
        );
      }
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('a wrong value in a member gives the same bytes or the same error with and without generated code', () => {
  const wrong = fc.constantFrom<unknown>(
    null,
    undefined,
    -0,
    1.5,
    256,
    2 ** 31,
    2 ** 53,
    NaN,
    'x',
    true,
    1n,
    [null],
    {},
    new Map(),
    new Set([[]]),
  );
  fc.assert(
    fc.property(randomInstance, fc.nat(), wrong, ({ type, value }, index, replacement) => {
      const names = Object.keys(value as object);
      fc.pre(names.length > 0);
      (value as object)[names[index % names.length]!] = replacement;
      expect(outcome(() => generated.serialize(value, type))).toEqual(outcome(() => plain.serialize(value, type)));
    }),
    { seed: 4, numRuns: 500 },
  );
});
