import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../dist/node/cli.js', import.meta.url));

/** Runs the `classpack` command, and gives what it printed. */
export function runCommand(args, nodeOptions = []) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeOptions, COMMAND, ...args], {
    encoding: 'utf8',
  });
  if (status === 0) return stdout;
  throw new Error(`classpack ${args[0]} ${/unknown command/.test(stderr) ? 'is missing' : `failed: ${stderr.trim()}`}`);
}
