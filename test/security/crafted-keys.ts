// Keys that V8 puts in one bucket, found by running its hashes backward.

const many = <T>(count: number, make: (number: number) => T) => Array.from({ length: count }, (_, at) => make(at + 1));

/** Undoes the rounds of `x = x * factor; x ^= x >> shift`, of which the first also subtracts 1. */
function unhash(hash: bigint, bits: number, rounds: [factor: bigint, shift: bigint][]) {
  return rounds.reduceRight((mixed, [factor, shift], round) => {
    let product = mixed;
    for (let step = 0; step < 8; step++) product = mixed ^ (product >> shift);
    return BigInt.asUintN(bits, (product + (round === 0 ? 1n : 0n)) * inverseOf(factor));
  }, hash);
}

const inverses = new Map<bigint, bigint>();

function inverseOf(factor: bigint) {
  let inverse = inverses.get(factor) ?? factor;
  while (BigInt.asUintN(64, inverse * factor) !== 1n) inverse = BigInt.asUintN(64, inverse * (2n - factor * inverse));
  inverses.set(factor, inverse);
  return inverse;
}

/** Their hashes agree in the lowest `bits` bits. */
export const collidingInts = (count: number, bits = 16) =>
  many(count, (number) => {
    const key = unhash(BigInt(number) << BigInt(bits), 32, [
      [0x7fffn, 12n],
      [5n, 4n],
      [2057n, 16n],
    ]);
    return Number(BigInt.asIntN(32, key));
  });

export const collidingBigints = (count: number) =>
  many(count, (number) =>
    unhash(BigInt(number) << 32n, 64, [
      [0x3_ffffn, 31n],
      [21n, 11n],
      [65n, 22n],
    ]),
  );

export const collidingFloats = (count: number) =>
  [...new Float64Array(BigUint64Array.from(collidingBigints(count)).buffer)].filter((float) => !Number.isNaN(float));

/** Only the lowest 64 bits are hashed. */
export const collidingWideBigints = (count: number) => many(count, (number) => BigInt(number) << 64n);

/** Only their length is hashed, and they differ at the very end. */
export const collidingTexts = (count: number) => many(count, (number) => `${'a'.repeat(16_384)}${1_000_000 + number}`);
