// The benchmark's command line. It runs the built package, and prints Markdown.
import { existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { isNativeAccelerationEnabled } from 'msgpackr';
import { chartOf } from './chart.mjs';
import { buildCSharp } from './dotnet/index.mjs';
import { PROBES } from './probes/index.mjs';
import { ratioTable, verdictsOf, verdictTable, workloadTable } from './report.mjs';
import { contendersFor, ROWS } from './rows.mjs';
import { nodeWorker, takeTurns } from './turns.mjs';
import { DATA_FILES, FURTHER_WORKLOADS, MAIN_WORKLOADS } from './workloads/index.mjs';

// A heap takes half a second to reach its size, and until then a contender mostly waits for fresh pages.
const FULL = { warmUpMs: 1200, turns: 41, launches: 11, scale: 1 };
const QUICK = { warmUpMs: 600, turns: 7, launches: 3, scale: 0.1 };
/** The code of 200 classes takes seconds to get hot. */
const ROTATION_WARM_UP_MS = 8000;
const CHART = fileURLToPath(new URL('../docs/performance.svg', import.meta.url));

const CASES = [...ROWS, ...PROBES];
const CASE_NAMES = [...new Set([...CASES.map(({ name }) => name), ...CASES.flatMap(({ group }) => group ?? [])])];
const WORKLOAD_NAMES = [...MAIN_WORKLOADS, ...FURTHER_WORKLOADS];

const list = (text) => text.split(',');
const print = (text) => console.log(`${text}\n`);

const program = new Command('npm run bench --')
  .argument('[data]', `the folder with ${Object.values(DATA_FILES).join(', ')}`)
  .option('-r, --rows <names>', `some of ${CASE_NAMES.join(', ')} (default: all but memory)`, list)
  .option('-w, --workloads <names>', `some of ${WORKLOAD_NAMES.join(', ')}, or paths of JSON files`, list)
  .option('-q, --quick', 'fewer turns, only the six main workloads, and memory runs a tenth as long')
  .option('-m, --memory', 'add the long memory runs: archives of 1 and 10 million records, and a 1 GB stream')
  .option('-c, --chart', 'write docs/performance.svg')
  .addHelpText('after', '\nTo profile one cell: node --cpu-prof bench/profile.mjs int order decode [data]')
  .action(run);

async function run(dataFolder, options) {
  const pace = options.quick ? QUICK : FULL;
  const cases = chooseCases(options);
  let rows = ROWS.filter((row) => cases.includes(row));
  const addOn = `${isNativeAccelerationEnabled ? 'with' : 'WITHOUT'} its native add-on`;
  print(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}. msgpackr runs ${addOn}.`);
  const workloads = rows.length > 0 ? chooseWorkloads(options, dataFolder) : [];

  let csharpWorker;
  const forCSharp = workloads.filter((workload) => contendersFor(rows, workload).has('csharp'));
  try {
    if (forCSharp.length > 0) csharpWorker = buildCSharp(forCSharp, dataFolder);
  } catch (error) {
    print(`Running without MessagePack-CSharp: ${error.message}`);
    rows = rows.filter(({ name }) => name !== 'csharp');
  }

  const results = new Map();
  for (const workload of workloads) {
    const entrants = Array.from(contendersFor(rows, workload), ([name, directions]) => ({
      name,
      directions,
      ...(name === 'csharp' ? csharpWorker(workload) : nodeWorker(name, workload, dataFolder)),
    }));
    if (entrants.length === 0) continue;
    const warmUpMs = workload === 'rotation' ? ROTATION_WARM_UP_MS : pace.warmUpMs;
    results.set(workload, await takeTurns(entrants, { ...pace, warmUpMs }));
    print(workloadTable(workload, results.get(workload)));
  }
  if (results.size > 0) print(ratioTable(rows, results));

  const verdicts = [
    ...rows.flatMap((row) => verdictsOf(row, results)),
    ...PROBES.filter((probe) => cases.includes(probe)).flatMap((probe) => probe.run(pace)),
  ];
  if (verdicts.length > 0) print(verdictTable(verdicts));
  if (options.chart) writeFileSync(CHART, chartOf(results));
}

function chooseCases({ rows, memory }) {
  const unknown = rows?.find((name) => !CASE_NAMES.includes(name));
  if (unknown) program.error(`There is no row ${unknown}. There are ${CASE_NAMES.join(', ')}.`);
  return CASES.filter(({ name, group }) => {
    const isNamed = rows?.includes(name) || rows?.includes(group);
    return isNamed || (group === 'memory' ? memory : !rows);
  });
}

function chooseWorkloads({ quick, workloads = quick ? MAIN_WORKLOADS : WORKLOAD_NAMES }, dataFolder) {
  const unknown = workloads.find((name) => !WORKLOAD_NAMES.includes(name) && !existsSync(name));
  if (unknown) program.error(`${unknown} is neither a file nor one of ${WORKLOAD_NAMES.join(', ')}.`);
  const hasFile = (name) => dataFolder && existsSync(join(dataFolder, DATA_FILES[name]));
  const absent = workloads.filter((name) => name in DATA_FILES && !hasFile(name));
  if (absent.length > 0) {
    const files = absent.map((name) => DATA_FILES[name]).join(', ');
    print(`Running without ${files}. Give the folder that holds them as an argument.`);
  }
  return workloads.filter((name) => !absent.includes(name));
}

await program.parseAsync();
