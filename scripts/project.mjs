// What the scripts know about the package. Loads with nothing installed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const sourceFolders = ['core', 'decorators', 'formatters', 'resolvers', 'src'];

export function readManifest(folder = root) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** The entry points in `exports`: `classpack` is named index, and `classpack/x` is named x. */
export const entryPoints = Object.entries(readManifest().exports)
  .filter(([subpath]) => subpath !== './package.json')
  .map(([subpath, conditions]) => ({
    name: subpath.slice(2) || 'index',
    specifier: `classpack${subpath.slice(1)}`,
    module: conditions.require.types.slice('./dist/types/'.length, -'.d.ts'.length),
  }));
