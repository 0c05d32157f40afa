import { declareModel } from '../contenders/classpack.mjs';
import { loadWorkload } from '../workloads/index.mjs';
import { peakMemory } from './peak.mjs';

/** Gives the class of a workload's records, and `take(count)`, which goes round them and makes one instance at a time. */
export function loadRecords(workload) {
  const { data, shape } = loadWorkload(workload);
  const model = declareModel();
  return {
    Type: model.typeOf(shape.item),
    *take(count) {
      for (let i = 0; i < count; i++) yield model.instantiate(data[i % data.length], shape.item);
    },
  };
}

/** Counts what was read, and keeps none of it. */
export async function countInstances(source, Type) {
  let count = 0;
  for await (const record of source) if (record instanceof Type) count++;
  return count;
}

/** Prints the time and peak memory of `work`, and the size that it returns. */
export async function printCost(work) {
  const start = process.hrtime.bigint();
  const size = await work();
  const time = Number(process.hrtime.bigint() - start);
  console.log(JSON.stringify({ size, time, peakMemory: peakMemory() }));
}
