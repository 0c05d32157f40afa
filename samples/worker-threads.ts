// Splits one archive among worker threads. Its index says where each block's records start, so no worker scans the rest.
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { Key, MessagePackObject, t } from 'classpack';
import { inspectArchive, readArchive, writeArchive } from 'classpack/node';

@MessagePackObject()
class Sale {
  @Key(0, t.string) shop = '';
  @Key(1, t.int32) cents = 0;
}

interface Share {
  path: string;
  start: number;
  end: number;
}

const WORKERS = 3;

/** What a worker does with its share. */
async function total({ path, start, end }: Share) {
  let cents = 0;
  for await (const sale of readArchive(path, Sale, { start, end })) cents += sale.cents;
  return cents;
}

async function inWorker(share: Share): Promise<number> {
  // A worker needs tsx to load this file. Once it is compiled, `new Worker(__filename, { workerData })` is enough.
  const source = `require('tsx/cjs'); require(${JSON.stringify(__filename)});`;
  const [cents] = await once(new Worker(source, { eval: true, workerData: share }), 'message');
  return cents;
}

function* sales() {
  for (let n = 0; n < 300_000; n++) yield Object.assign(new Sale(), { shop: `shop ${n % 40}`, cents: n % 1000 });
}

async function main(folder: string) {
  const path = join(folder, 'sales.cpk');
  await writeArchive(path, Sale, sales());

  // Shares end where blocks do, so no block is unpacked twice.
  const { blocks, records } = await inspectArchive(path);
  const startOf = (worker: number) => blocks[Math.floor((blocks.length * worker) / WORKERS)]?.start ?? records;
  const shares = Array.from({ length: WORKERS }, (_, at) => ({ path, start: startOf(at), end: startOf(at + 1) }));

  const totals = await Promise.all(shares.map(inWorker));
  shares.forEach(({ start, end }, at) => console.log(`Records ${start} to ${end - 1}: ${totals[at]} cents`));
  console.log(`${WORKERS} workers read ${records} sales of ${totals.reduce((sum, cents) => sum + cents)} cents in all`);
}

if (isMainThread) {
  void mkdtemp(join(tmpdir(), 'classpack-')).then((folder) =>
    main(folder).finally(() => rm(folder, { recursive: true })),
  );
} else {
  void total(workerData).then((cents) => parentPort!.postMessage(cents));
}
