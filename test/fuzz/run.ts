// npm run fuzz -- [target …] [--seconds 300] [--seed 1]
import { randomInt } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { root } from '../support/programs';
import { instrument } from './engine/instrument';
import { type Finding, type Job, type Message, Progress } from './engine/progress';
import { TARGETS } from './targets';

const HEAP_MEGABYTES = 256;
const HANG_SECONDS = 10;

const output = join(root, '.cache', 'fuzz');

/** One file with the targets and an instrumented library, so that edits to the source do not disturb a run. */
async function bundle(outfile: string) {
  let nextId = 0;
  await build({
    entryPoints: [join(__dirname, 'engine/worker.ts')],
    outfile,
    tsconfig: join(root, 'test/tsconfig.json'),
    bundle: true,
    platform: 'node',
    external: ['typescript', 'lz4-napi', 'class-validator', 'class-transformer'],
    plugins: [
      {
        name: 'instrument',
        setup: ({ onLoad }) =>
          onLoad({ filter: /\.ts$/ }, ({ path }) => {
            if (relative(root, path).startsWith('test')) return undefined;
            const result = instrument(readFileSync(path, 'utf8'), nextId);
            ({ nextId } = result);
            return { contents: result.code, loader: 'ts' };
          }),
      },
    ],
  });
}

/** Runs one target, and gives the number of kinds of fault that it found. */
async function fuzz(program: string, job: Omit<Job, 'memory'>) {
  const progress = new Progress();
  const worker = new Worker(program, {
    workerData: { ...job, memory: progress.memory },
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
  const files = new Map<string, string>();
  let ending = 'stopped early';

  function save({ kind, report, input }: Finding) {
    const file = files.get(kind) ?? join(output, `${job.name}-${job.seed}-${files.size + 1}.txt`);
    if (!files.has(kind)) console.log(`  ${kind}\n    ${relative(root, file)}`);
    files.set(kind, file);
    writeFileSync(
      file,
      `['${job.name}', ${input.variant}, '${Buffer.from(input.data).toString('hex')}']\n\n${report}\n`,
    );
  }

  let lastSeen = -1;
  const watchdog = setInterval(() => {
    if (progress.executions === lastSeen && lastSeen > 0) {
      save({ kind: 'a hang', report: `no result within ${HANG_SECONDS} s`, input: progress.input });
      void worker.terminate();
    }
    lastSeen = progress.executions;
  }, HANG_SECONDS * 1000);
  worker.on('message', ({ finding, summary }: Message) => {
    if (finding) save(finding);
    if (summary) ending = `${summary.branches} branches, ${summary.corpus} inputs kept`;
  });
  worker.on('error', (error) => save({ kind: error.message, report: error.stack!, input: progress.input }));
  await new Promise((resolve) => worker.on('exit', resolve));
  clearInterval(watchdog);
  if (!ending.includes('kept') && files.size === 0) {
    save({ kind: 'a promise that never settles', report: '', input: progress.input });
  }
  console.log(`${job.name}: ${progress.executions} executions, ${ending}, ${files.size} findings`);
  return files.size;
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seconds: { type: 'string', default: '300' }, seed: { type: 'string' } },
  });
  const [seconds, seed] = [Number(values.seconds), Number(values.seed ?? randomInt(1, 2 ** 31))];
  const names = positionals.length > 0 ? positionals : Object.keys(TARGETS);
  if (!names.every((name) => Object.hasOwn(TARGETS, name)) || !(seconds > 0) || !(seed >= 1)) {
    throw new Error(`Give --seconds and --seed from 1 up, and any of the targets ${Object.keys(TARGETS).join(', ')}`);
  }
  console.log(`${seconds} s for each target, with seed ${seed}`);
  mkdirSync(output, { recursive: true });
  const program = join(output, `worker-${process.pid}.js`);
  await bundle(program);
  for (const name of names) if ((await fuzz(program, { name, seconds, seed })) > 0) process.exitCode = 1;
  rmSync(program);
}

void main();
