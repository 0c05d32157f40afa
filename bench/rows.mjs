// The timed comparisons and their targets.
import { DATA_FILES, MAIN_WORKLOADS } from './workloads/index.mjs';

const PEERS = ['msgpackr', 'records', 'msgpack', 'avsc', 'json'];
const LARGE_WORKLOADS = ['orders1k', ...Object.keys(DATA_FILES)];

function costRow(name, title, against, directions = ['decode']) {
  return { name, group: 'layouts', title, against: [against], directions, workloads: MAIN_WORKLOADS, maxCost: 2 };
}

function validationRow(name, others, against) {
  const title = `Validated orders against validateSync, 200 other classes ${others}`;
  return {
    name,
    title,
    ours: 'validated',
    against: [against],
    directions: ['decode'],
    workloads: ['order', 'orders1k'],
    speedUp: { decode: 30 },
  };
}

/**
 * Each row sets the contender `ours` (by default its own name) against the fastest of `against` in each cell.
 * `speedUp` bounds the geometric mean of times faster, `floor` each cell, `maxCost` each cell's times slower, and
 * `maxSize` each cell's size. `isCost` shows times slower with no bound.
 * A row with no `workloads` runs on all, and is judged on the main ones.
 */
export const ROWS = [
  {
    name: 'int',
    title: 'Int keys against the best peer',
    against: PEERS,
    speedUp: { encode: 2.5, decode: 1.2 },
    floor: 0.9,
  },
  {
    name: 'default',
    title: 'Int keys, default options, against the best peer',
    against: PEERS,
    speedUp: { encode: 1.8, decode: 1.2 },
  },
  { name: 'string', title: 'String keys against msgpackr', against: ['msgpackr'], speedUp: { encode: 3, decode: 3 } },
  { name: 'plain', title: 'Plain objects against msgpackr', against: ['msgpackr'], speedUp: { encode: 1, decode: 1 } },
  {
    name: 'transformer',
    title: 'Int keys, default options, against JSON + class-transformer',
    ours: 'default',
    against: ['transformer'],
    speedUp: { encode: 25, decode: 25 },
  },
  validationRow('validated', 'loaded', 'validator'),
  validationRow('validated-in-use', 'in use', 'busy-validator'),
  {
    name: 'no-codegen',
    title: 'codegen: false against @msgpack/msgpack',
    against: ['msgpack'],
    speedUp: { encode: 1.5, decode: 1.5 },
  },
  costRow('string-reordered', 'Reordered string keys', 'string'),
  costRow('string-missing', 'A missing string key in every object', 'string'),
  costRow('string-unknown', 'An unknown string key in every object', 'string'),
  costRow('int-missing', 'A missing int key in every object', 'int'),
  costRow('int-unknown', 'An unknown int key in every object', 'int'),
  costRow('unions', 'Every class a union of three', 'int', ['encode', 'decode']),
  {
    name: 'lz4',
    title: 'LZ4 against lz4-napi',
    against: ['lz4-napi'],
    workloads: LARGE_WORKLOADS,
    speedUp: { encode: 0.5, decode: 0.5 },
    maxSize: 1.1,
  },
  { name: 'tenfold', title: 'Ten times the data', against: ['int'], workloads: LARGE_WORKLOADS, maxCost: 12 },
  { name: 'tenfold-records', against: ['records'], workloads: LARGE_WORKLOADS, isCost: true },
  {
    name: 'csharp',
    title: 'Int keys against MessagePack-CSharp',
    ours: 'int',
    against: ['csharp'],
    workloads: [...MAIN_WORKLOADS, 'cities', 'webhooks'],
  },
].map((row) => ({ ours: row.name, directions: ['encode', 'decode'], isCost: 'maxCost' in row, ...row }));

/** The contenders that the rows need on a workload, as a Map from name to directions. */
export function contendersFor(rows, workload) {
  const needed = new Map();
  for (const { ours, against, directions, workloads } of rows) {
    if (workloads && !workloads.includes(workload)) continue;
    for (const name of [ours, ...against]) needed.set(name, [...new Set([...(needed.get(name) ?? []), ...directions])]);
  }
  return needed;
}
