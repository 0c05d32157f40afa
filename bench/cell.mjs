// One contender on one workload, inside the process that runs it.
import { CONTENDERS } from './contenders/index.mjs';
import { hasSameContent } from './content.mjs';
import { loadWorkload } from './workloads/index.mjs';

/**
 * Gives the size of the message, and `time(direction, milliseconds)`, which repeats the operation for at least that
 * long and gives the nanoseconds that one took. Throws if a round trip changes the data.
 */
export async function prepareCell(contender, workload, dataFolder) {
  const prepare = await CONTENDERS[contender].load();
  const { data, shape } = loadWorkload(workload, dataFolder);
  const {
    encode,
    decode,
    isAsync,
    expected = data,
    bytesOf = Buffer.from,
    readBack = decode,
  } = await prepare(data, shape);
  const bytes = bytesOf(await encode());
  if (!hasSameContent(await readBack(bytes), expected)) throw new Error('the round trip changed the data');

  const operations = { encode, decode: () => decode(bytes) };
  const repeat = isAsync ? repeatAsync : repeatSync;
  return { size: bytes.length, time: (direction, milliseconds) => time(repeat, operations[direction], milliseconds) };
}

/** Results are stored here, so that the compiler cannot drop the work. */
const sink = { result: undefined };

function repeatSync(operation, count) {
  for (let i = 0; i < count; i++) sink.result = operation();
}

async function repeatAsync(operation, count) {
  for (let i = 0; i < count; i++) sink.result = await operation();
}

async function time(repeat, operation, milliseconds) {
  const start = performance.now();
  let count = 0;
  let elapsed = 0;
  // Batches grow, so that reading the clock does not count.
  for (let batch = 1; elapsed < milliseconds; batch *= elapsed < milliseconds / 16 ? 2 : 1) {
    await repeat(operation, batch);
    count += batch;
    elapsed = performance.now() - start;
  }
  sink.result = undefined;
  return (elapsed * 1e6) / count;
}
