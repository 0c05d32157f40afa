// A new process that loads a library and its models, and makes round trips of one order with each model in turn.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runCommand } from '../command.mjs';
import { modelModule } from '../contenders/model-source.mjs';
import { pinned } from '../core.mjs';
import { formatRatio, formatTable, formatTime } from '../format.mjs';
import { scratchFolder } from '../scratch.mjs';
import { median } from '../statistics.mjs';
import { loadWorkload } from '../workloads/index.mjs';

const MODELS = 30;
const MARKS = [1, 100, 10_000];
const CLOCK = fileURLToPath(new URL('round-trips.mjs', import.meta.url));
const OURS = [
  { name: 'classpack', title: 'A new process', from: 'classpack', limit: 1.5 },
  { name: 'generated', title: 'A new process with the generated module', from: './codecs.mjs', limit: 1 },
];

export function shortLived({ launches }) {
  const folder = scratchFolder();
  const { data } = loadWorkload('order');
  writePrograms(folder, data);
  const failures = {};
  try {
    runCommand(['generate', join(folder, 'models.mjs'), '--output', join(folder, 'codecs.mjs')]);
  } catch (error) {
    failures.generated = error.message;
  }

  const names = ['msgpackr', ...OURS.map(({ name }) => name)].filter((name) => !failures[name]);
  const launch = (name) => {
    const program = pathToFileURL(join(folder, `${name}.mjs`)).href;
    const [command, ...args] = pinned(process.execPath, CLOCK, program, JSON.stringify(data), MARKS.join());
    return JSON.parse(execFileSync(command, args, { encoding: 'utf8' }));
  };
  // The first round only brings the files into the system's cache.
  const [, ...rounds] = Array.from({ length: launches + 1 }, () => names.map(launch));
  const times = new Map(
    names.map((name, i) => [name, MARKS.map((_, mark) => median(rounds.map((round) => round[i][mark])))]),
  );

  const verdicts = OURS.map(({ name, title: subject, limit }) => {
    const title = `${subject}, to round trip ${MARKS.join(' / ')}: times as long as msgpackr`;
    if (failures[name]) return { title, note: `not run: ${failures[name]}` };
    const ratios = times.get(name).map((time, mark) => time / times.get('msgpackr')[mark]);
    return {
      title,
      measured: ratios.map(formatRatio).join(' / '),
      target: `each ≤ ${limit}`,
      isMet: Math.max(...ratios) <= limit,
    };
  });
  const lines = Array.from(times, ([name, own]) => [name, ...own.map(formatTime)]);
  return { verdicts, table: formatTable(['A new process, to round trip', ...MARKS.map(String)], lines) };
}

/** Each program exports `values`, one for each model, and `roundTrip(value)`. */
function writePrograms(folder, order) {
  const write = (name, ...lines) => writeFileSync(join(folder, `${name}.mjs`), lines.join('\n'));
  const { nameOf, source } = modelModule();
  // Each load gives new shapes, and so new classes.
  const shapes = Array.from({ length: MODELS }, () => loadWorkload('order').shape);

  function instanceSource(value, shape) {
    if (shape.kind === 'array') return `[${value.map((item) => instanceSource(item, shape.item))}]`;
    if (shape.kind !== 'object') return JSON.stringify(value);
    const members = shape.fields.map(({ name, shape }) => `${name}: ${instanceSource(value[name], shape)}`);
    return `Object.assign(new models.${nameOf(shape)}(), { ${members} })`;
  }

  for (const { name, from } of OURS) {
    write(
      name,
      `import { deserialize, serialize } from '${from}';`,
      "import * as models from './models.mjs';",
      `export const values = [${shapes.map((shape) => instanceSource(order, shape))}];`,
      'export const roundTrip = (value) => deserialize(serialize(value, value.constructor), value.constructor);',
    );
  }
  write('models', source());
  write(
    'msgpackr',
    "import { pack, unpack } from 'msgpackr';",
    `export const values = ${JSON.stringify(Array(MODELS).fill(order))};`,
    'export const roundTrip = (value) => unpack(pack(value));',
  );
}
