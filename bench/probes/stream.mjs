// Reads a long stream of orders, in chunks that end inside values.
import assert from 'node:assert/strict';
import { MessagePackSerializer } from 'classpack';
import { countInstances, loadRecords, printCost } from './records.mjs';

const CHUNK = 65_536;
const ORDERS_IN_LAP = 10_000;

const { Type: Order, take: orderInstances } = loadRecords('orders1k');
const serializer = new MessagePackSerializer();
const lap = Buffer.concat(Array.from(orderInstances(ORDERS_IN_LAP), (order) => serializer.serialize(order)));
const laps = Math.ceil(Number(process.argv[2]) / lap.length);

/** Each chunk is a new buffer, as from a socket, so a reader that kept them would show. */
async function* chunks() {
  for (let i = 0; i < laps; i++) {
    for (let start = 0; start < lap.length; start += CHUNK) yield Buffer.from(lap.subarray(start, start + CHUNK));
  }
}

await printCost(async () => {
  assert.equal(await countInstances(serializer.deserializeStream(chunks(), Order), Order), laps * ORDERS_IN_LAP);
  return laps * lap.length;
});
