// A shared machine changes speed from minute to minute. So each contender has a process of its own,
// they take short turns on one core, and only medians from the same turns are compared.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { ALL_CORES, CORE, pin } from './core.mjs';
import { median } from './statistics.mjs';

const TURN_MS = 10;
const WARM_UP_ROUNDS = 4;
/** Finds the message in what Node or .NET prints for an uncaught error. */
const THROWN = /^(?:Unhandled exception\. )?[\w.]*(?:Error|Exception)(?: \[\w+\])?: (.*)/m;
const WORKER = fileURLToPath(new URL('worker.mjs', import.meta.url));

/** The command that starts the worker of a JavaScript contender. */
export function nodeWorker(contender, workload, dataFolder = '') {
  return { command: process.execPath, args: ['--expose-gc', WORKER, contender, workload, dataFolder] };
}

/**
 * Measures entrants, each { name, directions, command, args, warmUpMs? }, side by side. Gives a Map from name to
 * { size, encode?, decode? } with times in nanoseconds, or to { failure } for one that cannot run.
 */
export async function takeTurns(entrants, pace) {
  const workers = entrants.map((entrant) => ({ warmUpMs: pace.warmUpMs, ...entrant, ...start(entrant) }));
  try {
    const results = new Map(await Promise.all(workers.map(async (worker) => [worker.name, await readiness(worker)])));
    const ready = workers.filter(({ name }) => !results.get(name).failure);
    for (const direction of ['encode', 'decode']) {
      const racers = ready.filter(({ directions }) => directions.includes(direction));
      // A race follows its own warm-up at once. After work in the other direction, V8 and malloc have given memory
      // back, and a short race would only tell what a fresh page costs on this machine.
      for (const { pid } of racers) pin(pid, ALL_CORES);
      await warmUp(racers, direction);
      for (const { pid } of racers) pin(pid, CORE);
      const times = await race(racers, direction, pace);
      racers.forEach(({ name }, i) => (results.get(name)[direction] = median(times[i])));
    }
    return results;
  } finally {
    await Promise.all(workers.map(({ stop }) => stop()));
  }
}

/** On all cores, and in rounds, so that none sits idle for long before it is measured. */
async function warmUp(workers, direction) {
  for (let round = 1; round <= WARM_UP_ROUNDS; round++) {
    const waiting = workers.toSorted((a, b) => b.warmUpMs - a.warmUpMs).values();
    const useCore = async () => {
      for (const { ask, warmUpMs, spent } of waiting) {
        const due = (warmUpMs * round) / WARM_UP_ROUNDS;
        while (spent[direction] < due) await ask(direction, Math.ceil(due - spent[direction]));
      }
    };
    await Promise.all(Array.from({ length: availableParallelism() }, useCore));
  }
}

/** Gives each racer's times. One whose single operation outlasts a turn takes fewer, spread evenly among the rest. */
async function race(racers, direction, { turns, fewestTurns }) {
  const times = new Map(racers.map((racer) => [racer, []]));
  for (let turn = 0; turn < turns; turn++) {
    // Forward and backward, so that none always follows the same neighbour.
    for (const racer of turn % 2 ? racers.toReversed() : racers) {
      const own = times.get(racer);
      const affordable = own.length > 0 ? (2 * turns * TURN_MS * 1e6) / median(own) : turns;
      if (own.length <= (turn / turns) * Math.max(fewestTurns, affordable))
        own.push(await racer.ask(direction, TURN_MS));
    }
  }
  return [...times.values()];
}

async function readiness({ answer }) {
  try {
    const [size] = await answer();
    return { size };
  } catch (error) {
    return { failure: THROWN.exec(error.message)?.[1] ?? error.message };
  }
}

function start({ name, command, args }) {
  const child = spawn(command, args);
  const closed = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const spent = { encode: 0, decode: 0 };
  let complaints = '';
  child.stderr.on('data', (text) => (complaints += text));
  // `answer` reports a worker that has stopped.
  child.stdin.on('error', () => {});

  async function answer() {
    const { value, done } = await lines.next();
    if (!done) return value.split(' ').map(Number);
    await closed;
    throw new Error(`${name} stopped:\n${complaints}`);
  }

  async function ask(direction, milliseconds) {
    const asked = performance.now();
    child.stdin.write(`${direction} ${milliseconds}\n`);
    const [time, processorMs] = await answer();
    // Time spent waiting for a busy core warms nothing up.
    spent[direction] += Math.min(processorMs, performance.now() - asked);
    return time;
  }

  return { pid: child.pid, spent, answer, ask, stop: () => (child.stdin.end(), closed) };
}
