// Measurements that need a fresh process. Each script in this folder prints its figures as JSON.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatBytes, formatRatio, formatTime } from '../format.mjs';
import { median } from '../statistics.mjs';

const MILLISECOND = 1e6;
const MEGABYTE = 1e6;

/** `run(pace)` gives verdicts. A probe in the group `memory` takes long, and runs only when asked for. */
export const PROBES = [
  { name: 'first-use', run: firstUse },
  { name: 'load', run: load },
  { name: 'retained', run: retained },
  { name: 'archive', group: 'memory', run: archive },
  { name: 'stream', group: 'memory', run: stream },
];

function firstUse({ launches }) {
  const runs = Array.from({ length: launches }, () => launch('first-use.mjs'));
  const title = 'First write and read of a 20-member class';
  return [
    under(`${title}: the first class in a process`, median(runs.map(([first]) => first)), 2 * MILLISECOND, formatTime),
    under(`${title}: each later class`, median(runs.flatMap(([, ...later]) => later)), 2 * MILLISECOND, formatTime),
  ];
}

function load({ launches }) {
  return ['require', 'import'].map((way) => {
    const runs = Array.from({ length: launches }, () => launch('load.cjs', way));
    const verdict = under(`Loading by ${way}`, median(runs.map(({ time }) => time)), 40 * MILLISECOND, formatTime);
    return runs[0].loadsValidator ? { ...verdict, isMet: false, note: "loads class-validator's index" } : verdict;
  });
}

function retained() {
  return [{}, { pooledOutput: true }, { compression: 'lz4Block' }].map((options) => {
    const { size, left } = launch('retained.mjs', JSON.stringify(options));
    const title = `Memory left by a ${formatBytes(size)} message, ${Object.keys(options)[0] ?? 'default options'}`;
    return under(title, Math.max(0, left), 2 * MEGABYTE, formatBytes);
  });
}

function archive({ scale }) {
  const folder = mkdtempSync(join(tmpdir(), 'classpack-bench-'));
  try {
    const counts = [1e6 * scale, 1e7 * scale];
    return ['write', 'read'].flatMap((action) => {
      const runs = counts.map((count) => launch('archive.mjs', action, join(folder, `${count}`), count));
      const growth = runs[1].time / runs[0].time;
      const title = `Archive, ${action} ten times the records: times as long`;
      return [
        ...runs.map((run, i) => peak(`Archive, ${action} ${counts[i].toLocaleString('en')} records`, run)),
        { title, measured: formatRatio(growth), target: '≤ 12', isMet: growth <= 12 },
      ];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function stream({ scale }) {
  return [peak('Stream', launch('stream.mjs', 1e9 * scale))];
}

function peak(title, { size, time, peakMemory }) {
  return under(
    `${title} (${formatBytes(size)} in ${formatTime(time)}): peak memory`,
    peakMemory,
    200 * MEGABYTE,
    formatBytes,
  );
}

function under(title, value, limit, format) {
  return { title, measured: format(value), target: `< ${format(limit)}`, isMet: value < limit };
}

function launch(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', path, ...args.map(String)], { encoding: 'utf8' }));
}
