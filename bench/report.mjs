// `results` is a Map from workload to what `takeTurns` gave for it.
// A verdict is a line of the first table: { title, measured?, target?, worst?, isMet?, note? }.
import { CONTENDERS } from './contenders/index.mjs';
import { formatBytes, formatRatio, formatTable, formatTime } from './format.mjs';
import { geometricMean } from './statistics.mjs';

const DIRECTIONS = ['encode', 'decode'];

const pair = (show) => DIRECTIONS.map((direction) => show(direction) ?? '-').join(' / ');
const ratioPair = (ratios) => pair((direction) => ratios[direction] && formatRatio(ratios[direction]));

export function verdictTable(verdicts) {
  const rows = verdicts.map(({ title, measured, target, worst, isMet, note }) => {
    const result = isMet === undefined ? undefined : isMet ? 'met' : 'MISSED';
    return [title, measured, target, worst, [result, note].filter(Boolean).join(', ')];
  });
  return formatTable(['Times faster, encode / decode', 'Measured', 'Target', 'Worst cell', 'Result'], rows);
}

export function verdictsOf(row, results) {
  const { title, directions, workloads, mean = {}, floor, floorOf = directions, maxSize } = row;
  const cells = workloads.flatMap((workload) => compare(row, results.get(workload), workload) ?? []);
  const note = failuresOf(row, results);
  if (cells.length === 0) return [{ title, note }];

  const means = Object.fromEntries(
    directions.map((direction) => [direction, geometricMean(cells.map((cell) => cell[direction]))]),
  );
  const [slowest] = cells
    .flatMap((cell) =>
      floorOf.map((direction) => ({ ratio: cell[direction], where: `${cell.workload}, ${direction}` })),
    )
    .sort((a, b) => a.ratio - b.ratio);
  const checks = Object.entries(mean).map(([direction, target]) => means[direction] >= target);
  if (floor) checks.push(slowest.ratio >= floor);
  const targets = [
    row.mean && pair((direction) => mean[direction] && Number(mean[direction].toFixed(2))),
    floor && `each ${row.floorOf?.join(' and ') ?? 'cell'} ≥ ${floor}`,
  ];
  const speed = {
    title,
    measured: ratioPair(means),
    target: targets.filter(Boolean).join(', '),
    worst: `${formatRatio(slowest.ratio)} ${slowest.where}`,
    // A mean that lacks a cell or a peer proves nothing.
    isMet: checks.length > 0 && !note ? checks.every(Boolean) : undefined,
    note,
  };
  return maxSize ? [speed, sizeVerdict(row, cells)] : [speed];
}

function sizeVerdict({ title, maxSize }, cells) {
  const [largest] = cells.toSorted((a, b) => b.size - a.size);
  return {
    title: `${title}: times as large`,
    measured: formatRatio(geometricMean(cells.map(({ size }) => size))),
    target: `each ≤ ${maxSize}`,
    worst: `${formatRatio(largest.size)} ${largest.workload}`,
    isMet: largest.size <= maxSize,
  };
}

function failuresOf({ ours, against, workloads }, results) {
  const notes = [ours, ...against].flatMap((name) => {
    const failed = workloads.filter((workload) => results.get(workload).get(name).failure);
    if (failed.length === 0) return [];
    if (failed.length < workloads.length) return `${name} failed on ${failed.join(', ')}`;
    return `not run: ${results.get(failed[0]).get(name).failure.slice(0, 60)}`;
  });
  return notes.join(', ');
}

/** Every cell behind the means, with a column for each row. */
export function ratioTable(rows, results) {
  const workloads = [...new Set(rows.flatMap((row) => row.workloads))];
  const lines = workloads.map((workload) => {
    const cells = rows.map((row) => row.workloads.includes(workload) && compare(row, results.get(workload), workload));
    return [workload, ...cells.map((ratios) => (ratios ? ratioPair(ratios) : ''))];
  });
  return formatTable(['Times faster', ...rows.map(({ name }) => name)], lines);
}

export function workloadTable(workload, cells) {
  const rows = [...cells].map(([name, { failure, size, encode, decode }]) => {
    if (failure) return [CONTENDERS[name].title, '', '', '', `not run: ${failure.slice(0, 200)}`];
    return [CONTENDERS[name].title, ...[encode, decode].map((time) => time && formatTime(time)), formatBytes(size)];
  });
  const hasFailure = [...cells.values()].some(({ failure }) => failure);
  return formatTable([workload, 'Encode', 'Decode', 'Size', ...(hasFailure ? ['Note'] : [])], rows);
}

/** Times faster than the best peer in each direction, and times as large as the smallest. Undefined if it did not run. */
function compare({ ours, against, directions }, cells, workload) {
  const own = cells.get(ours);
  const peers = against.map((name) => cells.get(name)).filter(({ failure }) => !failure);
  if (own.failure || peers.length === 0) return undefined;
  const best = (aspect) => Math.min(...peers.map((peer) => peer[aspect]));
  return {
    workload,
    size: own.size / best('size'),
    ...Object.fromEntries(directions.map((direction) => [direction, best(direction) / own[direction]])),
  };
}
