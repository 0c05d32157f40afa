import { existsSync, readFileSync } from 'node:fs';
import { declareModel } from '../contenders/classpack.mjs';
import { shapeOf } from '../workloads/shape.mjs';
import { orders } from '../workloads/synthetic.mjs';

const model = declareModel();
const { item: shape } = shapeOf([...orders(100)]);

export const Order = model.typeOf(shape);

/** Instances of `Order`, made one at a time. */
export function* orderInstances(count) {
  for (const order of orders(count)) yield model.instantiate(order, shape);
}

/** Counts what was read, and keeps none of it. */
export async function countOrders(source) {
  let count = 0;
  for await (const order of source) if (order instanceof Order) count++;
  return count;
}

/** Prints the time and peak memory of `work`, and the size that it returns. */
export async function printCost(work) {
  const start = process.hrtime.bigint();
  const size = await work();
  const time = Number(process.hrtime.bigint() - start);
  console.log(JSON.stringify({ size, time, peakMemory: peakKibibytes() * 1024 }));
}

function peakKibibytes() {
  // On Linux, `maxRSS` starts from the size of the parent process.
  const status = '/proc/self/status';
  if (!existsSync(status)) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1]);
}
