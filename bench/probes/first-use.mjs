// Prints the nanoseconds that the first write and read take, for each of several classes.
import assert from 'node:assert/strict';
import { deserialize, serialize } from 'classpack';
import { declareModel } from '../contenders/classpack.mjs';
import { shapeOf } from '../workloads/shape.mjs';
import { unlikeObjects } from '../workloads/synthetic.mjs';

const model = declareModel();
const values = unlikeObjects(8, 20).map((data) => model.instantiate(data, shapeOf(data)));

const times = values.map((value) => {
  const start = process.hrtime.bigint();
  const again = deserialize(serialize(value), value.constructor);
  const time = Number(process.hrtime.bigint() - start);
  assert.deepEqual(again, value);
  return time;
});
console.log(JSON.stringify(times));
