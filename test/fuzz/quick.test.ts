// The fuzzer's targets and changes, seeded and with no guidance by coverage.
import { Corpus } from './engine/corpus';
import { Random } from './engine/random';
import { TARGETS } from './targets';
import { difference } from './targets/difference';
import { hex } from '../support/hex';

const RUNS = 250;

test.each(Object.keys(TARGETS))('the %s target keeps its promises on sound and on changed input', async (name) => {
  const target = TARGETS[name]!;
  const seeds = await target.seeds();
  expect(seeds.length).toBeGreaterThanOrEqual(target.variants / 2);
  const corpus = new Corpus(target, seeds, new Random(7));
  for (const input of [...seeds, ...Array.from({ length: RUNS }, () => corpus.next())]) {
    try {
      await target.check(input);
    } catch (cause) {
      throw new Error(`['${name}', ${input.variant}, '${hex(input.data)}']`, { cause });
    }
  }
});

test.each([
  [0, -0],
  [[1], [1, 2]],
  [{ a: null }, {}],
  [new Set([1, 2]), new Set([2, 1])],
  [new Map([[1, new Date(0)]]), new Map([[1, new Date(1)]])],
  [Uint8Array.of(1), Uint8Array.of(2)],
  [new (class {})(), {}],
])('the comparison tells %p from %p', (left, right) => {
  expect(difference(left, right)).toBeDefined();
});
