// The benchmark's command line. It runs the built package, and prints Markdown. Progress goes to stderr.
import { existsSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isNativeAccelerationEnabled as cborIsNative } from 'cbor-x';
import { Command, Option } from 'commander';
import { isNativeAccelerationEnabled as msgpackrIsNative } from 'msgpackr';
import { chartOf } from './chart.mjs';
import { CORE } from './core.mjs';
import { buildCSharp } from './dotnet/index.mjs';
import { PROBES } from './probes/index.mjs';
import { ratioTable, verdictsOf, verdictTable, workloadTable } from './report.mjs';
import { contendersFor, ROWS, withWorkloads } from './rows.mjs';
import { nodeWorker, takeTurns } from './turns.mjs';
import { ARCHIVE_WORKLOADS, DATA_FILES, HELD_OUT_WORKLOADS, WORKLOADS } from './workloads/index.mjs';

/** The warm-up is for each direction. Wide classes take about 350 ms to reach their speed. */
const FULL = { warmUpMs: 500, turns: 15, fewestTurns: 5, launches: 9, scale: 1 };
const QUICK = { warmUpMs: 350, turns: 5, fewestTurns: 3, launches: 3, scale: 0.02 };
const QUICK_ROWS = ['default', 'pooled', 'string', 'dto', 'json-write', 'json-read'];
const QUICK_WORKLOADS = ['order', 'quakes', 'all-films'];
const CHART = fileURLToPath(new URL('../docs/performance.svg', import.meta.url));

const CASES = [...ROWS, ...PROBES];
const CASE_NAMES = CASES.map(({ name }) => name);
const SECTIONS = [...new Set(CASES.map(({ section }) => section))];
const WORKLOAD_NAMES = [...WORKLOADS, ...ARCHIVE_WORKLOADS];

const list = (text) => text.split(',');
const seconds = () => `${Math.round(performance.now() / 1000)} s`;
const progress = (step) => console.error(`${seconds()}: ${step}`);

const program = new Command('npm run bench --')
  .argument('[data]', `the folder with ${Object.values(DATA_FILES).join(', ')}`)
  .option('-s, --sections <names>', `some of ${SECTIONS.join(', ')} (default: all but extra)`, list)
  .option('-r, --rows <names>', `some of ${CASE_NAMES.join(', ')}`, list)
  .option('-w, --workloads <names>', `some of ${WORKLOAD_NAMES.join(', ')}, or paths of JSON files`, list)
  .addOption(new Option('--held-out', 'time messages of the data that is kept out of tuning').conflicts('workloads'))
  .option('-q, --quick', 'a rough look: less warm-up, fewer turns, and few rows and workloads unless you name them')
  .option('-c, --chart', 'write docs/performance.svg')
  .addHelpText('after', '\nTo profile one cell: node --cpu-prof bench/profile.mjs default order decode [data]')
  .action(run);

async function run(dataFolder, options) {
  const pace = options.quick ? QUICK : FULL;
  const cases = chooseCases(options);
  const workloads = chooseWorkloads(options, dataFolder);
  const areAskedFor = Boolean(options.workloads ?? options.heldOut ?? options.quick);
  const rows = ROWS.filter((row) => cases.includes(row))
    .map((row) => withWorkloads(row, workloads, areAskedFor))
    .filter((row) => row.workloads.length > 0);
  const probes = PROBES.filter((probe) => cases.includes(probe));
  if (rows.length + probes.length === 0) program.error('None of those rows runs on those workloads.');

  const results = await measure(rows, dataFolder, pace);
  const probed = probes.map((probe) => (progress(probe.name), probe.run(pace)));

  const report = [
    verdictTable([...rows.flatMap((row) => verdictsOf(row, results)), ...probed.flatMap(({ verdicts }) => verdicts)]),
    describeRun(options),
    ...(rows.length > 0 ? [ratioTable(rows, results)] : []),
    ...probed.flatMap(({ table }) => table ?? []),
    ...Array.from(results, ([workload, cells]) => workloadTable(workload, cells)),
  ];
  console.log(report.join('\n\n'));
  if (options.chart) writeFileSync(CHART, chartOf(results));
}

async function measure(rows, dataFolder, pace) {
  const workloads = [...new Set(rows.flatMap((row) => row.workloads))];
  const forCSharp = workloads.filter((workload) => contendersFor(rows, workload).has('csharp'));
  let csharpWorker, csharpFailure;
  try {
    if (forCSharp.length > 0) csharpWorker = buildCSharp(forCSharp, dataFolder);
  } catch (error) {
    progress(error.message);
    csharpFailure = error.message.split('\n')[0];
  }

  const results = new Map();
  for (const workload of workloads) {
    progress(workload);
    const needed = contendersFor(rows, workload);
    const lacksCSharp = csharpFailure && needed.delete('csharp');
    const entrants = Array.from(needed, ([name, directions]) => ({
      name,
      directions,
      ...(name === 'csharp' ? csharpWorker(workload) : nodeWorker(name, workload, dataFolder)),
    }));
    const cells = await takeTurns(entrants, pace);
    if (lacksCSharp) cells.set('csharp', { failure: csharpFailure });
    results.set(workload, cells);
  }
  return results;
}

function describeRun({ quick }) {
  const addOn = (name, isNative) => `${name} ran ${isNative ? 'with' : 'WITHOUT'} its native add-on.`;
  return [
    `A ${quick ? 'QUICK ' : ''}run of ${seconds()} on Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}.`,
    CORE === undefined
      ? 'Timing was NOT pinned to one core, for want of taskset.'
      : `Timing was pinned to core ${CORE}.`,
    addOn('msgpackr', msgpackrIsNative),
    addOn('cbor-x', cborIsNative),
  ].join(' ');
}

function chooseCases({ rows, sections, quick, heldOut, workloads }) {
  requireKnown('row', rows, CASE_NAMES);
  requireKnown('section', sections, SECTIONS);
  return CASES.filter((entry) => {
    const { name, section } = entry;
    if (rows || sections) return rows?.includes(name) || sections?.includes(section);
    if (quick) return QUICK_ROWS.includes(name);
    // A probe has data of its own.
    return section !== 'extra' && !((heldOut || workloads) && PROBES.includes(entry));
  });
}

function chooseWorkloads({ quick, heldOut, workloads = quick ? QUICK_WORKLOADS : WORKLOAD_NAMES }, dataFolder) {
  if (heldOut) return HELD_OUT_WORKLOADS;
  requireKnown(
    'workload or file',
    workloads.filter((name) => !existsSync(name)),
    WORKLOAD_NAMES,
  );
  const hasFile = (name) => dataFolder && existsSync(join(dataFolder, DATA_FILES[name]));
  const absent = workloads.filter((name) => name in DATA_FILES && !hasFile(name));
  if (absent.length > 0) {
    const files = absent.map((name) => DATA_FILES[name]).join(', ');
    console.error(`Running without ${files}. Give the folder that holds them as an argument.`);
  }
  return workloads.filter((name) => !absent.includes(name));
}

function requireKnown(kind, names, known) {
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown !== undefined) program.error(`There is no ${kind} ${unknown}. There are ${known.join(', ')}.`);
}

await program.parseAsync();
