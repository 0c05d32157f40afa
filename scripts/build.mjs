// Builds dist/, unless it is current: node/ for Node, Bun and Deno, bundler/ for bundlers, and types/ for both.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { sourceFolders, root } from './project.mjs';

const dist = join(root, 'dist');
const STAMP = '.inputs';

function hashOfInputs() {
  const sources = [...sourceFolders, 'scripts']
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => /\.(ts|mjs)$/.test(file));
  const hash = createHash('sha256');
  for (const file of ['package.json', 'package-lock.json', 'tsconfig.json', ...sources.sort()]) {
    hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

function isCurrent(inputs) {
  return existsSync(join(dist, STAMP)) && readFileSync(join(dist, STAMP), 'utf8') === inputs;
}

/** Builds aside and swaps the result in, so that a failed or concurrent build never leaves half a dist/. */
async function build(inputs) {
  // Imported here because the compilers take longer to load than the check above takes to run.
  const { buildForBundlers, buildForNode } = await import('./build/code.mjs');
  const { buildTypes } = await import('./build/types.mjs');
  mkdirSync(join(root, '.cache'), { recursive: true });
  const work = mkdtempSync(join(root, '.cache', 'build-'));
  const fresh = join(work, 'fresh');
  try {
    await buildForNode(join(fresh, 'node'));
    await buildForBundlers(join(fresh, 'bundler'));
    buildTypes(join(fresh, 'types'));
    writeFileSync(join(fresh, STAMP), inputs);
    if (isCurrent(inputs)) return;
    if (existsSync(dist)) renameSync(dist, join(work, 'stale'));
    renameSync(fresh, dist);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

const inputs = hashOfInputs();
if (!isCurrent(inputs)) await build(inputs);
