// The process of one cell. It prints the size of the message. Then it answers each line of a direction and a number of
// milliseconds with the nanoseconds that one operation took.
import { createInterface } from 'node:readline';
import { prepareCell } from './cell.mjs';

const cell = await prepareCell(...process.argv.slice(2));
globalThis.gc();
console.log(String(cell.size));

for await (const line of createInterface({ input: process.stdin })) {
  const [direction, milliseconds] = line.split(' ');
  console.log(String(await cell.time(direction, Number(milliseconds))));
}
