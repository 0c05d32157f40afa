// Builds the C# contender. Its input is classpack's message, which it must write back with the same content.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { intKeyMessage } from '../contenders/classpack.mjs';
import { loadWorkload } from '../workloads/index.mjs';
import { memoized, underlyingKind } from '../workloads/shape.mjs';

const SOURCE = fileURLToPath(new URL('.', import.meta.url));
const FOLDER = join(SOURCE, '../../.cache/bench-dotnet');
const VALUE_TYPES = { int32: 'int', safeInt: 'long', float64: 'double', boolean: 'bool', date: 'DateTime' };
/** .NET optimises a method in two steps, each after a delay. */
const WARM_UP_MS = 1500;

/** Gives a function from a workload to the command that starts its worker. Throws if `dotnet` is absent or fails. */
export function buildCSharp(workloads, dataFolder) {
  mkdirSync(FOLDER, { recursive: true });
  const messagePath = (workload) => join(FOLDER, `${workloads.indexOf(workload)}.msgpack`);
  const shapes = workloads.map((workload) => {
    const { data, shape } = loadWorkload(workload, dataFolder);
    writeFileSync(messagePath(workload), intKeyMessage(data, shape));
    return [workload, shape];
  });
  for (const file of ['Bench.csproj', 'Program.cs']) copyFileSync(join(SOURCE, file), join(FOLDER, file));
  writeFileSync(join(FOLDER, 'Workloads.cs'), sourceOf(shapes));

  const build = spawnSync('dotnet', ['build', '-c', 'Release', '-o', 'bin', '--disable-build-servers'], {
    cwd: FOLDER,
    encoding: 'utf8',
    env: { ...process.env, DOTNET_CLI_TELEMETRY_OPTOUT: '1', DOTNET_NOLOGO: '1' },
  });
  if (build.status !== 0) throw new Error(build.error ? 'dotnet was not found' : `the build failed:\n${build.stdout}`);
  const program = join(FOLDER, 'bin', 'Bench.dll');
  return (workload) => ({ command: 'dotnet', args: [program, workload, messagePath(workload)], warmUpMs: WARM_UP_MS });
}

function sourceOf(shapes) {
  const classes = [];
  const classOf = memoized(({ fields }) => {
    const members = fields.map(({ shape, isOptional }, i) => `[Key(${i})] public ${typeOf(shape, isOptional)} F${i};`);
    const name = `Model${classes.length}`;
    classes.push(`[MessagePackObject] public sealed class ${name} { ${members.join(' ')} }`);
    return name;
  });

  function typeOf(shape, isOptional) {
    const { item, isNullable } = shape;
    const kind = underlyingKind(shape);
    if (kind in VALUE_TYPES) return VALUE_TYPES[kind] + (isNullable || isOptional ? '?' : '');
    if (kind === 'array') return `${typeOf(item)}[]`;
    if (kind === 'record') return `Dictionary<string, ${typeOf(item)}>`;
    if (kind === 'object') return classOf(shape);
    return kind === 'string' ? 'string' : 'object';
  }

  const cases = shapes.map(
    ([name, shape]) => `if (name == ${JSON.stringify(name)}) Worker.Serve<${typeOf(shape)}>(message);`,
  );
  const dispatch = `static class Workloads { public static void Serve(string name, byte[] message) { ${cases.join(' ')} } }`;
  return ['using MessagePack;', dispatch, ...classes].join('\n');
}
