// The process of one cell. It prints the size of the message. Then it answers each line of a direction and a number of
// milliseconds with the nanoseconds that one operation took, and the milliseconds of processor time used.
import { createInterface } from 'node:readline';
import { prepareCell } from './cell.mjs';

const cell = await prepareCell(...process.argv.slice(2));
globalThis.gc();
console.log(String(cell.size));

for await (const line of createInterface({ input: process.stdin })) {
  const [direction, milliseconds] = line.split(' ');
  const before = process.cpuUsage();
  const time = await cell.time(direction, Number(milliseconds));
  const { user, system } = process.cpuUsage(before);
  console.log(`${time} ${(user + system) / 1000}`);
}
