// Prints how much memory a serializer still holds after one large message.
import { MessagePackSerializer, t } from 'classpack';
import { loadRecords } from './records.mjs';

const { Type: Order, take: orderInstances } = loadRecords('orders1k');
const serializer = new MessagePackSerializer(JSON.parse(process.argv[2]));
const type = t.tuple(t.array(Order), t.string, t.bytes);

/** Text and bytes may have scratch buffers of their own. */
function roundTrip(count) {
  const value = [[...orderInstances(count)], 'añ'.repeat(count * 40), new Uint8Array(count * 100)];
  const bytes = serializer.serialize(value, type);
  serializer.deserialize(bytes, type);
  return bytes.length;
}

/** The bytes in use, on the heap and in buffers, once garbage is gone. */
function liveMemory() {
  // Buffers are freed in the background, and the second collection waits for that.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

roundTrip(10);
const before = liveMemory();
const size = roundTrip(100_000);
const after = liveMemory();
console.log(JSON.stringify({ size, left: after - before }));
