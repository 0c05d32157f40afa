// Inputs on which the fuzzer once found a fault. A report in .cache/fuzz starts with the last three columns.
import { bytes } from '../support/hex';
import { TARGETS } from './targets';

const FINDINGS: [fault: string, target: string, variant: number, data: string][] = [
  ['a typeless timestamp beyond Date was not written back', 'typeless', 0, 'c70cff000000007fffffffffffffff'],
  ['a float32 member read a value that it could not write', 'typed', 0, '98 c3 01 01 01 01 01 01 cb7fefffffffffffff'],
];

test.each(FINDINGS)('it is no longer so that %s', async (_, target, variant, data) => {
  await expect((async () => TARGETS[target]!.check({ variant, data: bytes(data) }))()).resolves.toBeUndefined();
});
