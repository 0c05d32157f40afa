// A shared machine changes speed from minute to minute. So each contender has a process of its own,
// they take short turns, and only medians from the same turns are compared.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { isClasspack } from './contenders/index.mjs';
import { median } from './statistics.mjs';

const TURN_MS = 10;
const WARM_UP_ROUNDS = 20;
/**
 * glibc gives freed memory back or keeps it, by the luck of the heap's layout. In a virtual machine a page that comes
 * back can cost 10 µs, which would decide the large cells. So every contender keeps it.
 */
const KEEP_FREED_MEMORY = { MALLOC_TRIM_THRESHOLD_: `${2 ** 30}`, MALLOC_MMAP_THRESHOLD_: `${2 ** 25}` };
const WORKER = fileURLToPath(new URL('worker.mjs', import.meta.url));

/** The command that starts the worker of a JavaScript contender. */
export function nodeWorker(contender, workload, dataFolder = '') {
  return { command: process.execPath, args: ['--expose-gc', WORKER, contender, workload, dataFolder] };
}

/**
 * Measures entrants, each { name, directions, command, args, warmUpMs? }, side by side. Gives a Map from name to
 * { size, encode?, decode? }, with { time, allocation } for a direction, or to { failure } for a peer that cannot run.
 */
export async function takeTurns(entrants, { warmUpMs, turns }) {
  const workers = entrants.map((entrant) => ({ ...entrant, ...start(entrant) }));
  try {
    const results = new Map(await Promise.all(workers.map(async (worker) => [worker.name, await readiness(worker)])));
    for (const direction of ['encode', 'decode']) {
      const racers = workers.filter(({ name, directions }) => directions.includes(direction) && results.get(name).size);
      const times = new Map(racers.map((racer) => [racer, []]));
      await warmUp(racers, direction, warmUpMs);
      for (let turn = 0; turn < turns; turn++) {
        // Forward and backward, so that none always follows the same neighbour.
        for (const racer of turn % 2 ? racers.toReversed() : racers) {
          times.get(racer).push(await racer.ask(`time ${direction} ${TURN_MS}`));
        }
      }
      for (const racer of racers) results.get(racer.name)[direction] = { time: median(times.get(racer)) };
    }
    // Last, because it forces collections.
    for (const worker of workers) await addAllocation(worker, results.get(worker.name));
    return results;
  } finally {
    await Promise.all(workers.map(({ stop }) => stop()));
  }
}

/** In turns too, so that none sits idle for long before it is measured. */
async function warmUp(racers, direction, milliseconds) {
  for (let round = 0; round < WARM_UP_ROUNDS; round++) {
    for (const { ask, warmUpMs = milliseconds } of racers) {
      await ask(`time ${direction} ${Math.ceil(warmUpMs / WARM_UP_ROUNDS)}`);
    }
  }
}

async function addAllocation({ ask, directions }, result) {
  for (const direction of result.size ? directions : []) {
    const count = Math.min(20_000, Math.ceil((TURN_MS * 1e6) / result[direction].time));
    result[direction].allocation = await ask(`allocation ${direction} ${count}`);
  }
}

async function readiness({ name, answer }) {
  try {
    return { size: await answer() };
  } catch (error) {
    if (isClasspack(name)) throw error;
    return { failure: /^[\w.]*(Error|Exception).*/m.exec(error.message)?.[0] ?? error.message };
  }
}

function start({ name, command, args }) {
  const child = spawn(command, args, { env: { ...process.env, ...KEEP_FREED_MEMORY } });
  const closed = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let complaints = '';
  child.stderr.on('data', (text) => (complaints += text));

  async function answer() {
    const { value, done } = await lines.next();
    if (!done) return Number(value);
    await closed;
    throw new Error(`${name} stopped:\n${complaints}`);
  }

  return {
    answer,
    ask: (line) => (child.stdin.write(`${line}\n`), answer()),
    stop: () => (child.kill(), closed),
  };
}
