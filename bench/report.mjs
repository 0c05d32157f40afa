// `results` is a Map from workload to what `takeTurns` gave for it.
// A verdict is { title, measured, target, isMet, note? }.
import { CONTENDERS } from './contenders/index.mjs';
import { formatBytes, formatRatio, formatTable, formatTime } from './format.mjs';
import { geometricMean } from './statistics.mjs';
import { MAIN_WORKLOADS } from './workloads/index.mjs';

export function workloadTable(workload, cells) {
  const rows = [...cells].map(([name, { failure, size, encode, decode }]) => {
    if (failure) return [CONTENDERS[name].title, `not run: ${failure.slice(0, 80)}`];
    const times = [encode, decode].map((cell) => cell && formatTime(cell.time));
    const allocations = [encode, decode].map((cell) => cell && formatBytes(cell.allocation));
    return [CONTENDERS[name].title, ...times, formatBytes(size), ...allocations];
  });
  return formatTable([workload, 'Encode', 'Decode', 'Size', 'Encode allocates', 'Decode allocates'], rows);
}

/** One line for each row, with encode / decode in each cell: times faster, or for a cost, times as long. */
export function ratioTable(rows, results) {
  const lines = rows.map((row) => {
    const cells = [...results.keys()].map((workload) => {
      const ratios = compare(row, workload, results);
      const shown = (direction) => formatRatio(row.isCost ? 1 / ratios[direction] : ratios[direction]);
      return ratios && row.directions.map(shown).join(' / ');
    });
    return [`${row.name} (${row.isCost ? 'times as long' : 'times faster'})`, ...cells];
  });
  return formatTable(['Encode / decode', ...results.keys()], lines);
}

export function verdictsOf(row, results) {
  const judged = row.workloads ?? MAIN_WORKLOADS;
  const cells = judged.flatMap((workload) => compare(row, workload, results) ?? []);
  if (cells.length === 0) return [];
  const absent = new Set(cells.flatMap((cell) => cell.absent));
  const note = [
    cells.length < judged.length && `on ${cells.length} of ${judged.length} workloads`,
    absent.size > 0 && `without ${[...absent].join(', ')} in places`,
  ];
  const verdict = (aspect, value, target, isMet, where) => ({
    title: `${row.title}: ${aspect}`,
    measured: formatRatio(value) + (where ? ` (${where})` : ''),
    target,
    isMet,
    note: note.filter(Boolean).join(', '),
  });
  const [slowest] = cells
    .flatMap((cell) =>
      row.directions.map((direction) => ({ ratio: cell[direction], where: `${cell.workload}, ${direction}` })),
    )
    .sort((a, b) => a.ratio - b.ratio);
  const [largest] = cells.toSorted((a, b) => b.size - a.size);
  const { speedUp = {}, floor, maxCost, maxSize } = row;

  return [
    ...Object.entries(speedUp).map(([direction, target]) => {
      const mean = geometricMean(cells.map((cell) => cell[direction]));
      return verdict(direction, mean, `≥ ${target}`, mean >= target);
    }),
    floor && verdict('slowest cell', slowest.ratio, `≥ ${floor}`, slowest.ratio >= floor, slowest.where),
    maxCost && verdict('times as long', 1 / slowest.ratio, `≤ ${maxCost}`, 1 / slowest.ratio <= maxCost, slowest.where),
    maxSize && verdict('times as large', largest.size, `≤ ${maxSize}`, largest.size <= maxSize, largest.workload),
  ].filter(Boolean);
}

export function verdictTable(verdicts) {
  const rows = verdicts.map(({ title, measured, target, isMet, note }) => [
    title,
    measured,
    target,
    `${isMet ? 'met' : 'MISSED'}${note ? ` ${note}` : ''}`,
  ]);
  return formatTable(['Case', 'Measured', 'Target', 'Result'], rows);
}

/** Times faster than the best peer in each direction, and times as large as the smallest. Undefined if it did not run. */
function compare({ ours, against, directions, workloads }, workload, results) {
  const cells = results.get(workload);
  if (!cells || (workloads && !workloads.includes(workload))) return undefined;
  const absent = against.filter((name) => cells.get(name).failure);
  const peers = against.filter((name) => !absent.includes(name)).map((name) => cells.get(name));
  if (peers.length === 0) return undefined;
  const own = cells.get(ours);
  const speedUp = (direction) => Math.min(...peers.map((peer) => peer[direction].time)) / own[direction].time;
  return {
    workload,
    absent,
    size: own.size / Math.min(...peers.map(({ size }) => size)),
    ...Object.fromEntries(directions.map((direction) => [direction, speedUp(direction)])),
  };
}
