// Measurements that need a fresh process.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runCommand } from '../command.mjs';
import { formatBytes, formatTable, formatTime } from '../format.mjs';
import { scratchFolder } from '../scratch.mjs';
import { shortLived } from './short-lived.mjs';

const MEGABYTE = 1e6;

/** `run(pace)` gives { verdicts, table? }. */
export const PROBES = [
  { name: 'short-lived', section: 'start', run: shortLived },
  { name: 'memory', section: 'memory', run: (pace) => archiveMemory('flights', 'flights', pace) },
  { name: 'memory-orders', section: 'extra', run: (pace) => archiveMemory('orders1k', 'orders', pace) },
  { name: 'retained', section: 'extra', run: retained },
  { name: 'stream', section: 'extra', run: stream },
];

function archiveMemory(workload, noun, { scale }) {
  const count = 1e7 * scale;
  const subject = `${count.toLocaleString('en')} ${noun}`;
  const path = join(scratchFolder(), 'records.cpk');
  const runs = ['write', 'read'].map((action) => ({ action, ...launch('archive.mjs', action, path, workload, count) }));
  let note;
  try {
    runs.push({ action: 'export', ...exportCost(path) });
  } catch (error) {
    note = `not exported: ${error.message}`;
  }
  const title = `Peak memory to ${runs.map(({ action }) => action).join(' / ')} ${subject}`;
  const verdict = under(
    title,
    runs.map(({ peakMemory }) => peakMemory),
    200 * MEGABYTE,
  );
  const lines = runs.map(({ action, size, time, peakMemory }) => [
    action,
    formatBytes(size),
    formatTime(time),
    formatBytes(peakMemory),
  ]);
  return {
    verdicts: [note ? { ...verdict, isMet: undefined, note } : verdict],
    table: formatTable([`An archive of ${subject}`, 'Size', 'Time', 'Peak memory'], lines),
  };
}

function exportCost(path) {
  const output = `${path}.parquet`;
  const start = process.hrtime.bigint();
  const printed = runCommand(
    ['export', path, '--output', output],
    ['--import', import.meta.resolve('./print-peak.mjs')],
  );
  const time = Number(process.hrtime.bigint() - start);
  return { size: statSync(output).size, time, peakMemory: Number(printed.split('\n').at(-1)) };
}

function retained() {
  const verdicts = [{}, { pooledOutput: true }, { compression: 'lz4Block' }].map((options) => {
    const { size, left } = launch('retained.mjs', JSON.stringify(options));
    const title = `Memory left by a ${formatBytes(size)} message, ${Object.keys(options)[0] ?? 'default options'}`;
    return under(title, [Math.max(0, left)], 2 * MEGABYTE);
  });
  return { verdicts };
}

function stream({ scale }) {
  const { size, time, peakMemory } = launch('stream.mjs', 1e9 * scale);
  const title = `Peak memory to read a stream of ${formatBytes(size)}, in ${formatTime(time)}`;
  return { verdicts: [under(title, [peakMemory], 200 * MEGABYTE)] };
}

function under(title, sizes, limit) {
  return {
    title,
    measured: sizes.map(formatBytes).join(' / '),
    target: `< ${formatBytes(limit)}`,
    isMet: Math.max(...sizes) < limit,
  };
}

/** Each script prints its figures as JSON. */
function launch(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', path, ...args.map(String)], { encoding: 'utf8' }));
}
