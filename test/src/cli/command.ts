import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { root } from '../../support/programs';

export const bin = join(root, require('../../../package.json').bin.classpack);

/** Runs the built command to its end. */
export async function classpack(args: string[], input: Uint8Array | string = '', nodeArgs: string[] = []) {
  const child = spawn(process.execPath, [...nodeArgs, bin, ...args], { cwd: root });
  const [out, err]: Buffer[][] = [[], []];
  child.stdout.on('data', (data) => out!.push(data));
  child.stderr.on('data', (data) => err!.push(data));
  child.stdin.on('error', () => {}).end(input);
  const [code] = await once(child, 'close');
  const bytes = Buffer.concat(out!);
  return { code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err!).toString() };
}

/** What a command that failed with one line looks like. */
export function failure(message: string | RegExp, code = 1) {
  const source = typeof message === 'string' ? message : message.source;
  return { code, stderr: expect.stringMatching(new RegExp(`^classpack: [^\\n]*${source}[^\\n]*\\n$`)) };
}
