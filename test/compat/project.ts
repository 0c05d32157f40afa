// A project outside the repository, in which npm has installed classpack.
import { cpSync, existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { manifest, pack } from '../package/consumer';
import { root, run, scratchFolder } from '../support/programs';

/** The ways to compile decorators, as tsconfig options. */
export const MODES = {
  'legacy decorators': { experimentalDecorators: true },
  'legacy decorators and emitted metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
  'standard decorators': {},
};

export type Mode = keyof typeof MODES;

export const modes = Object.keys(MODES) as Mode[];

/** A file of a package that is installed only for these tests. */
export function tool(path: string) {
  return join(__dirname, 'node_modules', path);
}

/** A Node that install-nodes.sh has installed. */
export function otherNode(version: '22.7.0' | '24') {
  return join(root, '.cache', `node-${version}`, 'bin', 'node');
}

/** A file of one of the repository's own development packages. */
export function ownTool(path: string) {
  return join(root, 'node_modules', path);
}

export function esbuild(folder: string, ...args: string[]) {
  return run(ownTool('.bin/esbuild'), ['--bundle', '--target=es2022', ...args], { cwd: folder });
}

export async function install(project: string, ...packages: string[]) {
  mkdirSync(project, { recursive: true });
  if (!existsSync(join(project, 'package.json'))) writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], { cwd: project });
}

/** A project with the tarball and the packages that app/ imports, and any `more`, ready before the first test. */
export function projectWithTarball(...more: string[]) {
  const project = scratchFolder(tmpdir());
  const versions = { ...manifest.dependencies, ...manifest.devDependencies };
  const others = ['class-validator', 'class-transformer', 'reflect-metadata'].map(
    (name) => `${name}@${versions[name]}`,
  );
  beforeAll(async () => install(project, await pack(project), ...others, ...more));
  return project;
}

/** A new copy of app/, or of another folder of sources, in the project, set up for a way to compile decorators. */
export function copyApp(project: string, mode: Mode, type = 'module', sources = 'app') {
  const app = mkdtempSync(join(project, 'app-'));
  cpSync(join(__dirname, sources), app, { recursive: true });
  const compilerOptions = { target: 'ES2022', module: 'nodenext', strict: true, ...MODES[mode] };
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(app, 'package.json'), JSON.stringify({ type }));
  return app;
}

/** Runs a program in the app's folder, and returns the report that it printed. */
export async function reportOf(app: string, command: string, ...args: string[]) {
  return JSON.parse(await run(command, args, { cwd: app, env: { ...process.env, DENO_NO_UPDATE_CHECK: '1' } }));
}
