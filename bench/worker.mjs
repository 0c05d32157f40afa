// The process of one cell. It prints the message size, then answers each command with one number:
//   time <direction> <milliseconds>  ->  nanoseconds per operation
//   allocation <direction> <count>   ->  bytes per operation
import { createInterface } from 'node:readline';
import { prepareCell, timeOperation } from './cell.mjs';
import { allocationOf } from './memory.mjs';

const COMMANDS = { time: timeOperation, allocation: allocationOf };

const cell = await prepareCell(...process.argv.slice(2));
globalThis.gc();
console.log(cell.size);

for await (const line of createInterface({ input: process.stdin })) {
  const [command, direction, amount] = line.split(' ');
  console.log(COMMANDS[command](cell[direction], Number(amount)));
}
