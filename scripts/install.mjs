// Installs the packages of a folder (by default the root) unless they are all there, so that each npm script works on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readManifest, root } from './project.mjs';

const folder = resolve(root, process.argv[2] ?? '.');
const { dependencies, devDependencies } = readManifest(folder);
const isInstalled = (name) => existsSync(join(folder, 'node_modules', name, 'package.json'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  execSync('npm install --include=dev --no-save --no-audit --no-fund', { cwd: folder, stdio: 'inherit' });
}
