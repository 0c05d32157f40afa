// The search: change a known input, run it, and keep it if it reaches a new branch.
import { branchesReached, clearHits, reachedMore } from './coverage';
import { parentPort, workerData } from 'node:worker_threads';
import { TARGETS } from '../targets';
import type { Input } from '../targets/target';
import { Corpus } from './corpus';
import { type Job, type Message, Progress } from './progress';
import { Random } from './random';

async function search({ name, seconds, seed, memory }: Job) {
  const target = TARGETS[name]!;
  const progress = new Progress(memory);
  const send = (message: Message) => parentPort!.postMessage(message);
  const shortest = new Map<string, number>();

  async function run(input: Input) {
    progress.begin(input);
    clearHits();
    try {
      await target.check(input);
      return reachedMore();
    } catch (error) {
      const report = error instanceof Error ? error.stack! : String(error);
      // Numbers, quotes and paths vary within one kind of fault.
      const kind = report.split('\n')[0]!.replace(/"(\\.|[^"])*"|\d+/g, '#');
      if (input.data.length < (shortest.get(kind) ?? Infinity)) {
        shortest.set(kind, input.data.length);
        send({ finding: { kind, report, input } });
      }
      return false;
    }
  }

  const seeds = await target.seeds();
  const corpus = new Corpus(target, seeds, new Random(seed));
  for (const input of seeds) await run(input);
  for (const end = Date.now() + seconds * 1000; Date.now() < end;) {
    const input = corpus.next();
    if (await run(input)) corpus.add(input);
  }
  send({ summary: { branches: branchesReached(), corpus: corpus.size } });
}

// Most inputs are refused, and a long stack trace would cost more than reading them.
Error.stackTraceLimit = 3;
void search(workerData);
