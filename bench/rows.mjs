// The timed comparisons and their targets.
import { ARCHIVE_WORKLOADS, tenfold } from './workloads/index.mjs';

const PEERS = ['msgpackr', 'records', 'cbor', 'cbor-records', 'avsc', 'protobuf', 'json'];
/** Small and large messages, for the rows that would make the run too long on all. */
const SAMPLE = ['order', 'orders1k', 'twitter', 'webhook', 'films'];
const LARGE = ['orders1k', 'twitter', 'citm', 'canada', 'quakes'];
const A_FIFTH_LONGER = 1 / 1.2;

const both = (target) => ({ encode: target, decode: target });
const inSection = (section, rows) => rows.map((row) => ({ section, ...row }));

const MESSAGES = [
  { name: 'default', title: 'Int keys against the best peer', against: PEERS, mean: { encode: 2.2, decode: 1.4 } },
  { name: 'pooled', title: 'The same with pooledOutput', against: PEERS, mean: { encode: 2.2, decode: 1.4 }, floor: 1 },
  { name: 'string', title: 'String keys against msgpackr', against: ['msgpackr'], mean: { encode: 4, decode: 4.5 } },
  { name: 'transformer', title: 'Int keys against class-transformer', ours: 'default', against: ['transformer'] },
  { name: 'dto', title: 'DTOs against class-transformer', against: ['transformer'], mean: both(15) },
  {
    name: 'json-write',
    title: 'serializeJson against class-transformer',
    against: ['transformer'],
    directions: ['encode'],
    mean: { encode: 4 },
  },
  {
    name: 'json-read',
    title: 'deserializeEither against class-transformer',
    against: ['transformer'],
    directions: ['decode'],
    mean: { decode: 4 },
  },
  {
    name: 'http',
    title: 'JSON by classpack/http against class-transformer',
    against: ['http-transformer'],
    usual: SAMPLE,
    mean: both(4),
  },
  {
    name: 'validated',
    title: 'Validated orders against validateSync',
    against: ['validator'],
    directions: ['decode'],
    only: ['order', 'orders1k'],
    mean: { decode: 25 },
  },
  {
    name: 'csharp',
    title: 'pooledOutput against MessagePack-CSharp',
    ours: 'pooled',
    against: ['csharp'],
    mean: { encode: 1, decode: 1.4 },
  },
  {
    name: 'strict',
    title: 'strict against the default',
    against: ['default'],
    usual: SAMPLE,
    mean: both(A_FIFTH_LONGER),
  },
  {
    name: 'partial',
    title: 'partial against the default',
    against: ['default'],
    usual: SAMPLE,
    mean: both(A_FIFTH_LONGER),
  },
  {
    name: 'generated',
    title: 'Generated module against the default',
    against: ['default'],
    usual: SAMPLE,
    mean: both(0.9),
  },
  {
    name: 'tenfold',
    title: "Ten times the data against msgpackr's records",
    ours: 'default',
    against: ['records'],
    usual: LARGE,
    variant: tenfold,
    floor: 1,
  },
];

const FILES = { ours: 'archive', only: ARCHIVE_WORKLOADS, floor: 1, floorOf: ['decode'] };
const ARCHIVES = [
  { name: 'avro-file', title: 'Archive against Avro with deflate', against: ['avro-file'], ...FILES, maxSize: 1.2 },
  { name: 'json-lines', title: 'Archive against gzipped JSON Lines', against: ['json-lines'], ...FILES, maxSize: 1 },
];

function layout(name, title, against, directions = ['decode']) {
  return { name, title: `${title} against the expected layout`, against: [against], directions, usual: SAMPLE };
}

const EXTRA = [
  { name: 'plain', title: 'Plain objects against msgpackr', against: ['msgpackr'] },
  { name: 'no-codegen', title: 'codegen: false against @msgpack/msgpack', against: ['msgpack'] },
  layout('string-reordered', 'Reordered string keys', 'string'),
  layout('string-missing', 'A missing string key', 'string'),
  layout('string-unknown', 'An unknown string key', 'string'),
  layout('int-missing', 'A missing int key', 'default'),
  layout('int-unknown', 'An unknown int key', 'default'),
  layout('unions', 'Every class a union of three', 'default', ['encode', 'decode']),
  { name: 'lz4', title: 'LZ4 against lz4-napi', against: ['lz4-napi'], usual: LARGE, maxSize: 1.1 },
];

/**
 * Each row sets the contender `ours` (by default its own name) against the fastest of `against` in each cell.
 * `mean` bounds the geometric mean of times faster, `floor` each cell in the directions `floorOf`, and `maxSize` each
 * cell's size. A row runs on all workloads, or on the `usual` ones unless others are asked for, or `only` on some.
 */
export const ROWS = [
  ...inSection('messages', MESSAGES),
  ...inSection('archives', ARCHIVES),
  ...inSection('extra', EXTRA),
].map((row) => ({ ours: row.name, directions: ['encode', 'decode'], ...row }));

/** The row with its `workloads`, out of the chosen ones. `areAskedFor` says that the command line chose them. */
export function withWorkloads(row, chosen, areAskedFor) {
  const { only, usual, variant = (name) => name } = row;
  const allowed = only ?? (areAskedFor ? undefined : usual);
  const fits = (name) => (allowed ? allowed.includes(name) : !ARCHIVE_WORKLOADS.includes(name));
  return { ...row, workloads: chosen.filter(fits).map((name) => variant(name)) };
}

/** The contenders that the rows need on a workload, as a Map from name to directions. */
export function contendersFor(rows, workload) {
  const needed = new Map();
  for (const { ours, against, directions } of rows.filter(({ workloads }) => workloads.includes(workload))) {
    for (const name of [ours, ...against]) needed.set(name, [...new Set([...(needed.get(name) ?? []), ...directions])]);
  }
  return needed;
}
