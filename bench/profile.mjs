// Runs one cell in a loop, in this process, for a profiler to watch.
import { parseArgs } from 'node:util';
import { prepareCell } from './cell.mjs';
import { CONTENDERS } from './contenders/index.mjs';
import { formatBytes, formatTime } from './format.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '5' } },
});
const [contender, workload, direction, dataFolder] = positionals;

if (!CONTENDERS[contender]?.load || !['encode', 'decode'].includes(direction)) {
  const names = Object.keys(CONTENDERS).filter((name) => CONTENDERS[name].load);
  console.error(
    'Usage: node --cpu-prof bench/profile.mjs <contender> <workload> encode|decode [data folder] [--seconds 5]',
  );
  console.error(`Contenders: ${names.join(', ')}`);
  process.exit(2);
}

const cell = await prepareCell(contender, workload, dataFolder);
const times = [];
while (times.length < Number(values.seconds)) times.push(formatTime(await cell.time(direction, 1000)));
console.log(
  `${CONTENDERS[contender].title}, ${workload} (${formatBytes(cell.size)}), ${direction}: ${times.join(', ')}`,
);
