// Writes or reads an archive. The time of writing includes making the instances.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { readArchive, writeArchive } from 'classpack/node';
import { countInstances, loadRecords, printCost } from './records.mjs';

const [action, path, workload, count] = process.argv.slice(2);
const { Type, take } = loadRecords(workload);

await printCost(async () => {
  if (action === 'write') await writeArchive(path, Type, take(Number(count)));
  else assert.equal(await countInstances(readArchive(path, Type), Type), Number(count));
  return statSync(path).size;
});
