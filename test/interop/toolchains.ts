import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { type Fixtures, type Library, THROWS } from './fixture-files';

export interface Toolchain {
  readonly name: string;
  readonly libraries: readonly Library[];
  /** Succeeds if the toolchain is installed. */
  readonly probe: readonly string[];
  readonly build?: readonly string[];
  readonly program: readonly string[];
}

// Debian's packages are for its own Python, which need not be first on the PATH.
const python = process.env.PYTHON ?? '/usr/bin/python3';

/** The commands that build and run a C# project in this folder. */
export function dotnetProject(folder: string, assembly: string) {
  const output = join(__dirname, folder, 'bin');
  return {
    build: ['dotnet', 'build', join(__dirname, folder), '--disable-build-servers', '--output', output],
    program: ['dotnet', join(output, `${assembly}.dll`)],
  };
}

export const DOTNET: Toolchain = {
  name: 'the .NET 10 SDK',
  libraries: ['messagepack-csharp', 'nerdbank'],
  probe: ['dotnet', 'msbuild', '-version'],
  ...dotnetProject('csharp', 'Interop'),
};

export const TOOLCHAINS: readonly Toolchain[] = [
  DOTNET,
  {
    name: `Python with msgpack, numpy and srsly (${python}; set PYTHON for another)`,
    libraries: ['python', 'numpy'],
    probe: [python, '-c', 'import msgpack, numpy, srsly'],
    program: [python, join(__dirname, 'exchange.py')],
  },
  {
    name: 'Ruby with the msgpack gem',
    libraries: ['ruby'],
    probe: ['ruby', '-e', 'require "msgpack"'],
    program: ['ruby', join(__dirname, 'exchange.rb')],
  },
];

function spawn([command, ...args]: readonly string[], input = '') {
  // A zone far from UTC shows what becomes of local times.
  const env = { ...process.env, TZ: 'Asia/Kolkata' };
  return spawnSync(command!, args, { input, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
}

export const isInstalled = ({ probe }: Toolchain) => spawn(probe).status === 0;

export function run(command: readonly string[], input?: string) {
  const { status, stdout, stderr, error } = spawn(command, input);
  if (status === 0) return stdout;
  throw new Error(`${command.join(' ')} failed:\n${error?.message ?? stderr + stdout.slice(-2000)}`);
}

/** Runs a toolchain's program. Where its library threw, `reasons` says why. */
export function exchange({ program }: Toolchain, args: string[], input: Fixtures = new Map()) {
  const output = run([...program, ...args], [...input].map((line) => `${line.join('\t')}\n`).join(''));
  const lines = output
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split('\t') as [string, string, string?]);
  return {
    answers: new Map(lines.map(([name, digits]) => [name, digits])),
    reasons: new Map(lines.filter(([, digits]) => digits === THROWS).map(([name, , reason]) => [name, reason])),
  };
}
