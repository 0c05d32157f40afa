// What writing and reading must never do, whatever the model.
import { deserializeEither, toJson } from 'classpack';
import { decodeArchive, encodeArchive } from 'classpack/archive';
import type { Built } from '../support/random-models/build';
import { type Feature, featuresOf } from '../support/random-models/features';
import { checkModels, TIME_LIMIT } from '../support/random-models/property';
import { SECRET } from '../support/random-models/spec';
import { buildHere } from '../support/random-models/this-library';
import { bytesOf, collect, unlessRefused } from './trip';

jest.setTimeout(TIME_LIMIT);

function onModelsWith(feature: Feature, runs: number, check: (built: Built) => unknown) {
  return checkModels(runs, async (model) => {
    if (!featuresOf(model).includes(feature)) return;
    // Compression could split the text that is looked for.
    for (const codegen of [true, false])
      await check(buildHere(model, { codegen, codegenAfter: 0, compression: 'none' }));
  });
}

async function outputsOf(built: Built) {
  const { serializer, type } = built.writer;
  const joined = (chunks: () => AsyncIterable<Uint8Array>) =>
    unlessRefused(async () => Buffer.concat(await collect(chunks())));
  const bytes = await bytesOf(built);
  return {
    bytes,
    json: bytes && (await unlessRefused(() => toJson(bytes, type, { serializer }))),
    untyped: await unlessRefused(() => serializer.serialize(built.value())),
    stream: await joined(() => serializer.serializeStream([built.value()], type)),
    archive: await joined(() => encodeArchive(type, [built.value()], { serializer, compression: 'none' })),
  };
}

test('a hidden member is in no output', () =>
  onModelsWith('hidden member', 250, async (built) => {
    for (const [format, output] of Object.entries(await outputsOf(built))) {
      if (output && Buffer.from(output).includes(SECRET))
        throw new Error(`A hidden member is in the ${format} output.`);
    }
  }));

test('reading runs no BeforeSerialize hook', () =>
  onModelsWith('BeforeSerialize', 500, async (built) => {
    const { serializer, type } = built.reader;
    const { bytes, json, stream, archive } = await outputsOf(built);
    built.calls.beforeSerialize = 0;
    for (const read of [
      () => bytes && serializer.deserialize(bytes, type),
      () => bytes && serializer.deserializeAt(bytes, type, []),
      () => json && deserializeEither(json, type, { serializer }),
      () => stream && collect(serializer.deserializeStream(stream, type)),
      () => archive && collect(decodeArchive(archive, type, { serializer })),
    ]) {
      await unlessRefused(read);
      if (built.calls.beforeSerialize > 0) throw new Error(`A hook ran.\nThe call was ${read}`);
    }
  }));

test('a value that is longer than its maxLength is not written', () =>
  onModelsWith('over maxLength', 2000, async (built) => {
    if (await bytesOf(built)) throw new Error('It was written.');
  }));
