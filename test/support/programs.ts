import { execFile, type ExecFileOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(__dirname, '../..');

/** Runs a program to its end and returns what it printed. A failure carries all its output. */
export function run(command: string, args: string[], options: ExecFileOptions = {}) {
  return new Promise<string>((resolve, reject) => {
    execFile(command, args, { cwd: root, timeout: 600_000, ...options, encoding: 'utf8' }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

export function node(args: string[], options?: ExecFileOptions) {
  return run(process.execPath, args, options);
}

/** Brings dist/ up to date, for when jest is run without `npm test`. */
export function buildPackage() {
  return node(['scripts/build.mjs']);
}

/** A folder that is removed after the tests. By default it is inside the package, so its files can import 'classpack'. */
export function scratchFolder(parent = join(root, '.cache')) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'classpack-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
