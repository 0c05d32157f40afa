// A new process that loads a library and its models, and makes round trips of one order with each model in turn.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runCommand } from '../command.mjs';
import { modelModule, MODULE_SYNTAX } from '../contenders/model-source.mjs';
import { pinned } from '../core.mjs';
import { formatRatio, formatTable, formatTime } from '../format.mjs';
import { scratchFolder } from '../scratch.mjs';
import { median } from '../statistics.mjs';
import { loadWorkload } from '../workloads/index.mjs';

const MODELS = 30;
const MARKS = [1, 100, 10_000];
const CLOCK = fileURLToPath(new URL('round-trips.mjs', import.meta.url));
const COMPARISONS = [
  { title: 'New process by require', ours: 'classpack.cjs', against: 'msgpackr.cjs', limit: 1.5 },
  { title: 'New process by import', ours: 'classpack.mjs', against: 'msgpackr.mjs', limit: 1.5 },
  { title: 'New process, generated module', ours: 'generated.mjs', against: 'msgpackr.mjs', limit: 1 },
];

export function shortLived({ launches }) {
  const folder = scratchFolder();
  const { data } = loadWorkload('order');
  for (const way of Object.keys(MODULE_SYNTAX)) writePrograms(folder, data, way);
  const failures = {};
  try {
    runCommand(['generate', join(folder, 'models.mjs'), '--output', join(folder, 'codecs.mjs')]);
  } catch (error) {
    failures['generated.mjs'] = error.message;
  }

  const programs = [...new Set(COMPARISONS.flatMap(({ ours, against }) => [against, ours]))].filter(
    (name) => !failures[name],
  );
  const launch = (program) => {
    const [command, ...args] = pinned(
      process.execPath,
      CLOCK,
      join(folder, program),
      JSON.stringify(data),
      MARKS.join(),
    );
    return JSON.parse(execFileSync(command, args, { encoding: 'utf8' }));
  };
  const rounds = Array.from({ length: launches }, () => programs.map(launch));
  const times = new Map(
    programs.map((name, i) => [name, MARKS.map((_, mark) => median(rounds.map((round) => round[i][mark])))]),
  );

  const verdicts = COMPARISONS.map(({ title: subject, ours, against, limit }) => {
    const title = `${subject}: times as long as msgpackr`;
    if (failures[ours]) return { title, note: `not run: ${failures[ours]}` };
    const ratios = times.get(ours).map((time, mark) => time / times.get(against)[mark]);
    const worst = Math.max(...ratios);
    return {
      title,
      measured: ratios.map(formatRatio).join(' / '),
      target: `each ≤ ${limit}`,
      worst: `${formatRatio(worst)} to round trip ${MARKS[ratios.indexOf(worst)]}`,
      isMet: worst <= limit,
    };
  });
  const lines = Array.from(times, ([name, own]) => [name, ...own.map(formatTime)]);
  return { verdicts, table: formatTable(['New process, to round trip', ...MARKS.map(String)], lines) };
}

/** Each program exports `values`, one for each model, and `roundTrip(value)`. */
function writePrograms(folder, order, way) {
  const { extension, load, share } = MODULE_SYNTAX[way];
  const write = (name, ...lines) => writeFileSync(join(folder, `${name}.${extension}`), lines.join('\n'));
  const { nameOf, source } = modelModule();
  const classNames = new Set();

  function instanceSource(value, shape) {
    if (shape.kind === 'array') return `[${value.map((item) => instanceSource(item, shape.item))}]`;
    if (shape.kind !== 'object') return JSON.stringify(value);
    classNames.add(nameOf(shape));
    const members = shape.fields.map(({ name, shape }) => `${name}: ${instanceSource(value[name], shape)}`);
    return `Object.assign(new ${nameOf(shape)}(), { ${members} })`;
  }

  // Each load gives new shapes, and so new classes.
  const instances = Array.from({ length: MODELS }, () => instanceSource(order, loadWorkload('order').shape));
  const libraries = { classpack: 'classpack', ...(way === 'import' && { generated: './codecs.mjs' }) };
  write('models', source(way));
  for (const [name, library] of Object.entries(libraries)) {
    write(
      name,
      load('{ deserialize, serialize }', library),
      load(`{ ${[...classNames]} }`, `./models.${extension}`),
      `const values = [${instances}];`,
      'const roundTrip = (value) => deserialize(serialize(value, value.constructor), value.constructor);',
      share(['values', 'roundTrip']),
    );
  }
  write(
    'msgpackr',
    load('{ pack, unpack }', 'msgpackr'),
    `const values = ${JSON.stringify(Array(MODELS).fill(order))};`,
    'const roundTrip = (value) => unpack(pack(value));',
    share(['values', 'roundTrip']),
  );
}
