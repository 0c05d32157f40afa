// What a project that depends on classpack does with it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { buildPackage, node, root, run } from '../support/programs';

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const entryPoints = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== './package.json')
  .map((subpath) => `classpack${subpath.slice(1)}`);

/** Packs the package into a folder, and returns the tarball's path. */
export async function pack(folder: string) {
  await buildPackage();
  const [{ filename }] = JSON.parse(await run('npm', ['pack', '--json', '--pack-destination', folder]));
  return join(folder, filename);
}

/** Runs the quick start in a project, as an ES module (`mjs`) or as CommonJS (`cjs`), and returns what it printed. */
export function runQuickStart(project: string, extension: string) {
  const source = readFileSync(join(root, 'samples/quick-start.ts'), 'utf8');
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: extension === 'mjs' ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS,
    experimentalDecorators: true,
  };
  writeFileSync(join(project, `quick-start.${extension}`), ts.transpileModule(source, { compilerOptions }).outputText);
  return node([`quick-start.${extension}`], { cwd: project });
}
