// Writes or reads an archive of orders. The time of writing includes making them.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { readArchive, writeArchive } from 'classpack/node';
import { countOrders, Order, orderInstances, printCost } from './orders.mjs';

const [action, path, count] = process.argv.slice(2);

await printCost(async () => {
  if (action === 'write') await writeArchive(path, Order, orderInstances(Number(count)));
  else assert.equal(await countOrders(readArchive(path, Order)), Number(count));
  return statSync(path).size;
});
