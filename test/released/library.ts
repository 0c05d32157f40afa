import assert from 'node:assert/strict';
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Node from 'classpack/node';
import type { Library } from '../support/random-models/build';

export type BuiltPackage = Library & Pick<typeof Node, 'appendArchive' | 'readArchive' | 'verifyArchive'>;

/** Loads the built package in a folder through the `exports` of its package.json. */
export function loadPackage(folder: string): BuiltPackage {
  const require = createRequire(join(folder, 'package.json'));
  const load = (specifier: string) => {
    // A tsconfig's `paths` could lead both sides to the same source, and then every comparison would pass.
    const file = require.resolve(specifier);
    assert(file.startsWith(join(realpathSync(folder), 'dist')), `${specifier} is ${file}, not the build in ${folder}.`);
    return require(specifier);
  };
  const { appendArchive, readArchive, verifyArchive } = load('classpack/node');
  const { NerdbankResolver } = load('classpack/dotnet');
  return {
    ...load('classpack'),
    ...load('classpack/archive'),
    NerdbankResolver,
    appendArchive,
    readArchive,
    verifyArchive,
  };
}
