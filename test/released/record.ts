// Usage: record.ts <folder of a built release> <output file>
// Copies of the library in one process share their registries, so the release runs in a process of its own.
import { writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { build, forgetBuiltModels } from '../support/random-models/build';
import { modelOf } from '../support/random-models/draw';
import { breaksRule } from '../support/random-models/facts';
import { loadPackage } from './library';
import { type Recording, resultsOf, SEEDS } from './results';

const [folder, output] = process.argv.slice(2) as [string, string];
const library = loadPackage(folder);

async function unlessThrown<T>(work: () => T | Promise<T>) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof library.MessagePackError) return undefined;
    throw error;
  }
}

async function record(seed: number): Promise<Recording | undefined> {
  forgetBuiltModels();
  const built = build(modelOf(seed), library);
  const results = resultsOf(library, built, seed);
  const expected = built.facts(built.expected());
  const bytes = results.bytes();
  const read = await results.read(bytes);
  const isRight = breaksRule(expected) ? read[0]!.endsWith('breaks min') : isDeepStrictEqual(read, expected);
  if (!isRight) return undefined;

  const recording: Recording = { seed, bytes, read };
  await unlessThrown(async () => {
    const json = results.json(bytes);
    // Text that the release reads back as another value is no result worth keeping.
    const again = await unlessThrown(() => results.readJson(json));
    recording.readsJson = isDeepStrictEqual(again, read);
    if (recording.readsJson || again === undefined) recording.json = json;
  });
  await unlessThrown(() => {
    recording.snapshot = results.snapshot();
    recording.isCompatible = results.changes(recording.snapshot).length === 0;
  });
  await unlessThrown(async () => {
    const archive = await results.archive();
    const twice = built.facts([built.expected(), built.expected()]);
    if (isDeepStrictEqual(await results.readArchive(archive), twice)) recording.archive = archive;
  });
  return recording;
}

async function main() {
  const recordings: (Recording | undefined)[] = [];
  for (const seed of SEEDS) recordings.push(await unlessThrown(() => record(seed)));
  writeFileSync(output, JSON.stringify(recordings.filter(Boolean)));
}

void main();
