import { join } from 'node:path';
import { compile } from '../../support/compiler';
import { buildPackage } from '../../support/programs';

beforeAll(buildPackage);

test('a path is checked by the compiler, which infers the type at its end', () => {
  expect(compile([join(__dirname, 'paths.case.ts')], { types: [], noEmit: true })).toEqual([]);
});
