import { join } from 'node:path';
import { compile } from '../../support/compiler';
import { buildPackage } from '../../support/programs';

beforeAll(buildPackage);

test("the compiler checks each call against the hub's declaration", () => {
  expect(compile([join(__dirname, 'hub.case.ts')], { types: [], noEmit: true })).toEqual([]);
});
