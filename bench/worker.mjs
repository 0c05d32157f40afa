// The process of one cell. It prints the size of the message. Then it answers each line of a direction and a number of
// milliseconds with the nanoseconds that one operation took, and the milliseconds of processor time used.
import { createInterface } from 'node:readline';
import { getHeapStatistics } from 'node:v8';
import { prepareCell } from './cell.mjs';

const NOTABLE_GROWTH = 256 * 1024;
const PATIENCE_MS = 1500;
let peakHeap = 0;

const cell = await prepareCell(...process.argv.slice(2));
globalThis.gc();
console.log(String(cell.size));

for await (const line of createInterface({ input: process.stdin })) {
  const [direction, milliseconds] = line.split(' ');
  const before = process.cpuUsage();
  const time = await settledTime(direction, Number(milliseconds));
  const { user, system } = process.cpuUsage(before);
  console.log(`${time} ${(user + system) / 1000}`);
}

/**
 * V8 grows its heap in steps, some of them seconds apart. A process pays once for those pages, and on some machines it is
 * ten times slower meanwhile. So a turn in which the heap reached a new peak is taken again.
 */
async function settledTime(direction, milliseconds) {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    const time = await cell.time(direction, milliseconds);
    const growth = getHeapStatistics().total_physical_size - peakHeap;
    peakHeap += Math.max(growth, 0);
    if (growth < NOTABLE_GROWTH || performance.now() > deadline) return time;
  }
}
