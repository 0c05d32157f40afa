// The types that hold no other type, and the source of random values for each.
import type { Dice } from './dice';

const quoted = (text: string) => JSON.stringify(text);

const WORDS = ['', 'a', 'tea', 'tea', '7', 'null', 'NaN', 'é€😀', 'a"\\\n', '2020-01-01', '$ref', '__proto__'];

function text(dice: Dice) {
  return dice.weighted(
    [6, () => dice.pick(WORDS)],
    [3, () => String.fromCodePoint(...dice.several(1, 4, () => dice.between(0, dice.pick([0x7f, 0x7ff, 0xd7ff]))))],
    [1, () => dice.pick(['x', 'ü']).repeat(dice.pick([15, 16, 31, 32, 255, 256]))],
  );
}

/** Favours the values at which the encoding changes its width. */
function integer(min: bigint, max: bigint, suffix = '') {
  return (dice: Dice) => {
    const edge = 2n ** BigInt(dice.pick([0, 5, 7, 8, 15, 16, 31, 32, 53, 63, 64, 100]));
    const near = (dice.chance(0.4) ? -edge : edge) + BigInt(dice.between(-1, 1));
    const value = dice.chance(0.3) ? near / BigInt(dice.between(2, 99)) : near;
    return `${value < min ? min : value > max ? max : value}${suffix}`;
  };
}

const signed = (bits: bigint, suffix = '') => integer(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n, suffix);
const unsigned = (bits: bigint, suffix = '') => integer(0n, 2n ** bits - 1n, suffix);
const safeInt = integer(1n - 2n ** 53n, 2n ** 53n - 1n);
const oneOf =
  (...sources: string[]) =>
  (dice: Dice) =>
    dice.pick(sources);
const finite = (dice: Dice) => (dice.chance(0.4) ? dice.pick(['0.1', '-1.5', '1e21', '5e-324', '-0']) : safeInt(dice));
const number = (dice: Dice) => (dice.chance(0.15) ? dice.pick(['NaN', 'Infinity', '-Infinity']) : finite(dice));

export const LEAVES = {
  int32: signed(32n),
  string: (dice: Dice) => quoted(text(dice)),
  boolean: oneOf('false', 'true'),
  enum: oneOf('0', '500', '"c"'),
  int8: signed(8n),
  uint8: unsigned(8n),
  int16: signed(16n),
  uint16: unsigned(16n),
  uint32: unsigned(32n),
  safeInt,
  int64: signed(64n, 'n'),
  uint64: unsigned(64n, 'n'),
  bigint: signed(128n, 'n'),
  finite,
  number,
  float64: number,
  float32: (dice: Dice) => `Math.fround(${number(dice)})`,
  bytes: (dice: Dice) => `Uint8Array.of(${Array.from({ length: dice.between(0, 12) }, () => dice.between(0, 255))})`,
  date: (dice: Dice) => `new Date(${dice.pick([0, 1000, 1_700_000_000_123, -1, 2 ** 34 * 1000, 8.64e15])})`,
  timestamp: (dice: Dice) => `new Timestamp(${safeInt(dice)}, ${dice.pick([0, 1, 999_999_999])})`,
  url: oneOf('new URL("https://example.com/")', 'new URL("https://example.com/a?b=%C3%A9#c")'),
  regexp: oneOf('/a+/', '/[^"]\\d/giu'),
  symbol: oneOf('Symbol.for("draft")', 'Symbol.for("")'),
  typedArray: oneOf('Float32Array.of()', 'Float32Array.of(0.5, -2)'),
};

export type LeafName = keyof typeof LEAVES;

export const LEAF_NAMES = Object.keys(LEAVES) as LeafName[];

export const KEY_NAMES: LeafName[] = ['string', 'int32', 'string', 'uint8', 'safeInt', 'int64', 'boolean', 'enum'];

export function leafDescriptor(name: LeafName) {
  if (name === 'enum') return 't.enum(Colour)';
  if (name === 'typedArray') return 't.typedArray(Float32Array)';
  return name === 'finite' ? 't.number' : `t.${name}`;
}

/** The length in bytes of a string or a bin. */
export function sizeOfLeaf(name: LeafName, source: string) {
  if (name === 'string') return Buffer.byteLength(JSON.parse(source));
  return name === 'bytes' ? (source.match(/\b\d+/g)?.length ?? 0) : 0;
}
