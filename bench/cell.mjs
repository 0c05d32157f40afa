// One contender on one workload, inside the process that runs it.
import { isDeepStrictEqual } from 'node:util';
import { CONTENDERS } from './contenders/index.mjs';
import { loadMessages } from './workloads/index.mjs';
import { shapeOf } from './workloads/shape.mjs';

/** Gives the mean size of a message, and an operation for each direction. Throws if a round trip changes the data. */
export async function prepareCell(contender, workload, dataFolder) {
  const prepare = await CONTENDERS[contender].load();
  const codecs = loadMessages(workload, dataFolder).map((data) => {
    const { encode, decode, expected = data } = prepare(data, shapeOf(data));
    const bytes = Buffer.from(encode());
    if (!isDeepStrictEqual(contentOf(decode(bytes)), contentOf(expected)))
      throw new Error('the round trip changed the data');
    return { size: bytes.length, encode, decode: () => decode(bytes) };
  });
  return {
    size: codecs.reduce((sum, { size }) => sum + size, 0) / codecs.length,
    encode: inTurn(codecs.map(({ encode }) => encode)),
    decode: inTurn(codecs.map(({ decode }) => decode)),
  };
}

/** Results are stored here, so that the compiler cannot drop the work. */
const sink = { result: undefined };

/** Repeats the operation for at least `milliseconds`, and gives the nanoseconds that one took. */
export function timeOperation(operation, milliseconds) {
  const start = performance.now();
  let count = 0;
  let elapsed = 0;
  // Batches grow, so that reading the clock does not count.
  for (let batch = 1; elapsed < milliseconds; batch *= elapsed < milliseconds / 16 ? 2 : 1) {
    for (let i = 0; i < batch; i++) sink.result = operation();
    count += batch;
    elapsed = performance.now() - start;
  }
  sink.result = undefined;
  return (elapsed * 1e6) / count;
}

function inTurn(operations) {
  if (operations.length === 1) return operations[0];
  let next = 0;
  return () => operations[(next = (next + 1) % operations.length)]();
}

/** The data without its classes. Formats differ in whether an absent member comes back as null, so both are left out. */
function contentOf(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return Buffer.from(value);
  if (Array.isArray(value)) return value.map(contentOf);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.filter(([, item]) => item != null).map(([key, item]) => [key, contentOf(item)]));
}
