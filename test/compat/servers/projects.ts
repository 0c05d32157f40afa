// Projects that have the packed classpack beside the oldest or the newest NestJS.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pack } from '../../package/consumer';
import { compile } from '../../support/compiler';
import { run, scratchFolder } from '../../support/programs';
import { otherNode } from '../project';

/** `home` has the packages. Some of those that the newest NestJS and Keyv bring need a later Node than classpack does. */
export const OLDEST = { name: '10.0.0', home: join(__dirname, 'nest-10'), node: process.execPath };
export const NEWEST = { name: '12', home: __dirname, node: otherNode('24') };

export function projectIn(home: string) {
  const project = scratchFolder(join(home, '.cache'));
  beforeAll(async () => {
    const folder = join(project, 'node_modules/classpack');
    mkdirSync(folder, { recursive: true });
    await run('tar', ['-xzf', await pack(project), '--strip-components=1', '-C', folder]);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  });
  return project;
}

/** Compiles programs with the decorator settings of a Nest project, and returns the errors. */
export function compileIn(project: string, sources: Record<string, string>) {
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(project, name), source);
  return compile(
    Object.keys(sources).map((name) => join(project, name)),
    { emitDecoratorMetadata: true },
  );
}

/** Runs a server until the tests end. The function that it returns starts it, and waits for it to print `ready`. */
export function serverProcess() {
  let child: ChildProcess | undefined;
  afterAll(async () => {
    if (child?.kill()) await once(child, 'exit');
  });
  return (command: string, args: string[], cwd: string, ready: RegExp) =>
    new Promise<string>((resolve, reject) => {
      let output = '';
      child = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
      child.on('error', reject).on('exit', () => reject(new Error(`${command} ended early:\n${output}`)));
      child.stdout!.on('data', (chunk) => {
        const match = ready.exec((output += chunk));
        if (match) resolve(match[0]);
      });
    });
}
