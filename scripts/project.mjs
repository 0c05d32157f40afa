// What the scripts know about the package. Loads with nothing installed.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** The source folders. Each may import only those before it. */
export const layers = ['core', 'decorators', 'formatters', 'resolvers', 'src'];

export function readManifest(folder = root) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** The entry points in `exports`: `classpack` is named index, and `classpack/x` is named x. */
export const entryPoints = Object.keys(readManifest().exports)
  .filter((subpath) => subpath !== './package.json')
  .map((subpath) => ({
    name: subpath.slice(2) || 'index',
    specifier: `classpack${subpath.slice(1)}`,
    module: `src${subpath.slice(1)}/index`,
  }))
  .filter(({ module }) => existsSync(join(root, `${module}.ts`)));
