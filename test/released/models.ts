// Compares this build with what a release wrote and read for the same random models.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, root } from '../support/programs';
import { build, type Built, forgetBuiltModels } from '../support/random-models/build';
import { modelOf } from '../support/random-models/draw';
import { firstDifference } from '../support/random-models/facts';
import { featuresOf } from '../support/random-models/features';
import { printProgram } from '../support/random-models/print';
import type { Check, Difference } from './differences';
import { type BuiltPackage, loadPackage } from './library';
import { collect, fromHex, type Recording, resultsOf, SEEDS } from './results';

type Comparison = [
  check: Check,
  released: string | string[],
  current: () => string | string[] | Promise<string | string[]>,
];

export async function compareModels(release: string, scratch: string) {
  const file = join(scratch, 'recordings.json');
  await node([...process.execArgv, join(__dirname, 'record.ts'), release, file]);
  const recordings: Recording[] = JSON.parse(readFileSync(file, 'utf8'));
  const library = loadPackage(root);
  const releasedLibrary = loadPackage(release);
  const differences: Difference[] = [];
  const counts = new Map<Check, number>();

  for (const recording of recordings) {
    forgetBuiltModels();
    const model = modelOf(recording.seed);
    const messages = new Map<Check, string>();
    for (const codegen of [true, false]) {
      for (const [check, released, current] of comparisons(library, releasedLibrary, recording, codegen, scratch)) {
        counts.set(check, (counts.get(check) ?? 0) + 1);
        const message = await differenceOf(released, current);
        if (message && !messages.has(check)) messages.set(check, codegen ? message : `${message} (with codegen off)`);
      }
    }
    for (const [check, message] of messages) {
      differences.push({
        check,
        message,
        subject: `seed ${recording.seed}`,
        features: featuresOf(model),
        program: printProgram(model),
      });
    }
  }

  assert(recordings.length > SEEDS.length * 0.7, `The release reads back only ${recordings.length} of the models.`);
  assert(counts.size === 9 && Math.min(...counts.values()) >= 50, `Some check hardly runs: ${[...counts]}.`);
  return { differences, summary: `${recordings.length} of ${SEEDS.length} models` };
}

function* comparisons(
  library: BuiltPackage,
  release: BuiltPackage,
  recording: Recording,
  codegen: boolean,
  scratch: string,
): Generator<Comparison> {
  const { seed, bytes, read, json, snapshot, archive } = recording;
  // A class that this build refuses to declare is a difference too, so it is built inside the first comparison.
  let cached: Built | undefined;
  const built = () => (cached ??= build(modelOf(seed), library, { codegen, codegenAfter: 0 }));
  const results = () => resultsOf(library, built(), seed);
  const records = (count: number) => built().facts(Array.from({ length: count }, built().expected));

  yield ['bytes', bytes, () => results().bytes()];
  yield ['reading', read, () => results().read(bytes)];
  if (!cached) return;
  if (json !== undefined && recording.readsJson) yield ['reading JSON', read, () => results().readJson(json)];
  if (!codegen) return;
  if (json !== undefined) yield ['toJson', json, () => results().json(bytes)];
  if (snapshot) yield ['snapshot', snapshot, () => results().snapshot()];
  if (snapshot && recording.isCompatible) yield ['checkSchema', [], () => results().changes(snapshot)];
  if (!archive) return;
  yield ['archive bytes', archive, () => results().archive()];
  yield ['reading an archive', records(2), () => results().readArchive(archive)];
  // An append waits for the disk three times, so only some of the archives get one.
  if (recording.isCompatible && seed % 5 === 0 && !featuresOf(modelOf(seed)).some(isReadOnly)) {
    yield ['appending', records(3), () => appendTo(archive, library, release, built(), join(scratch, `${seed}.cpk`))];
  }
}

/** What these give when read is of a class that cannot be written again. */
const isReadOnly = (feature: string) => feature === 'subclass from a factory' || feature === 'instance from a hook';

async function appendTo(archive: string, library: BuiltPackage, release: BuiltPackage, built: Built, path: string) {
  const { type, serializer } = built.reader;
  writeFileSync(path, fromHex(archive));
  await library.appendArchive(path, type, [built.expected()], { serializer });
  // The release must still accept every frame, the new schema included.
  assert.equal((await release.verifyArchive(path)).records, 3);
  return built.facts(await collect(library.readArchive(path, type, { serializer })));
}

async function differenceOf(released: Comparison[1], work: Comparison[2]) {
  let current: Comparison[1];
  try {
    current = await work();
  } catch (error) {
    return `now throws ${error}`;
  }
  if (Array.isArray(released)) return firstDifference(released, current as string[]);
  if (released === current) return undefined;
  const at = released.split('').findIndex((character, index) => character !== current[index]);
  const start = Math.max(0, (at < 0 ? released.length : at) - 40) & ~1;
  return `from character ${start}, was ${released.slice(start, start + 120)} and is ${current.slice(start, start + 120)}`;
}
