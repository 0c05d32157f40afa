import type * as MappedTypes from '@nestjs/mapped-types' with { 'resolution-mode': 'import' };
import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root, scratchFolder } from '../support/programs';

/** The package is an ES module, which jest cannot load. This is its own code as CommonJS. */
export function loadMappedTypes(): typeof MappedTypes {
  const outfile = join(scratchFolder(), 'mapped-types.cjs');
  buildSync({
    entryPoints: [join(root, 'node_modules/@nestjs/mapped-types/dist/index.js')],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    define: { 'import.meta.url': '__filename' },
  });
  return createRequire(outfile)(outfile);
}
