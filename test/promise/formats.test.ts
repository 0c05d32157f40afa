// In every format, a value comes back equal or writing throws, and an instance that breaks a rule is refused.
import { deserializeEither, fromJson, toJson, ValidationFailedError } from 'classpack';
import { decodeArchive, encodeArchive } from 'classpack/archive';
import type { Built } from '../support/random-models/build';
import { breaksRule, childrenOf } from '../support/random-models/facts';
import { featuresOf } from '../support/random-models/features';
import { TIME_LIMIT } from '../support/random-models/property';
import type { Model } from '../support/random-models/spec';
import { assertReads, assertSame, bytesOf, collect, inChunks, onModels, unlessRefused } from './trip';

jest.setTimeout(TIME_LIMIT);

test('a value comes back from bytes', () =>
  onModels(600, async (built) => {
    const { serializer, type } = built.reader;
    const bytes = await bytesOf(built);
    if (bytes) await assertReads(built, built.expected(), () => serializer.deserialize(bytes, type));
  }));

/** The manual says that JSON has no references, and that it is plain where no type is known. */
async function jsonOf(built: Built, model: Model) {
  const { serializer, type } = built.reader;
  const bytes = await bytesOf(built);
  if (!bytes || featuresOf(model).some((feature) => feature.endsWith('data that JSON lacks'))) return undefined;
  const json = await unlessRefused(() => toJson(bytes, type, { serializer }));
  return serializer.options.preserveReferences && /\{"\$ref":\d+\}/.test(json ?? '') ? undefined : json;
}

test('a value comes back through toJson and deserializeEither', () =>
  onModels(250, async (built, model) => {
    const { serializer, type } = built.reader;
    const json = await jsonOf(built, model);
    if (json) await assertReads(built, built.expected(), () => deserializeEither(json, type, { serializer }));
  }));

test('a value comes back through toJson and fromJson', () =>
  onModels(150, async (built, model) => {
    const { serializer, type } = built.reader;
    const json = await jsonOf(built, model);
    // The manual says that fromJson refuses a member that the class lacks.
    if (featuresOf(model).includes('contractless extra property')) return;
    // fromJson writes the value that it has read, so it may refuse what serialize refuses.
    if (!json || !(await unlessRefused(() => serializer.serialize(built.expected(), type)))) return;
    await assertReads(built, built.expected(), () =>
      serializer.deserialize(fromJson(json, type, { serializer }), type),
    );
  }));

test('values come back from a stream, and as the items of an array', () =>
  onModels(120, async (built) => {
    const { writer, reader, value, expected } = built;
    for (const [write, read] of [
      ['serializeStream', 'deserializeStream'],
      ['serializeItems', 'deserializeItems'],
    ] as const) {
      const chunks = await unlessRefused(() => collect(writer.serializer[write]([value(), value()], writer.type)));
      if (!chunks) continue;
      const source = inChunks(Buffer.concat(chunks), 1 + (chunks[0]!.length % 23));
      await assertReads(built, [expected(), expected()], () => collect(reader.serializer[read](source, reader.type)));
    }
  }));

test('records come back from an archive', () =>
  onModels(150, async (built) => {
    const { writer, reader, value, expected } = built;
    const write = () => encodeArchive(writer.type, [value(), value()], { serializer: writer.serializer });
    const chunks = await unlessRefused(() => collect(write()));
    if (!chunks) return;
    const read = () => decodeArchive(Buffer.concat(chunks), reader.type, { serializer: reader.serializer });
    await assertReads(built, [expected(), expected()], () => collect(read()));
  }));

/** The paths into a value, the shortest first. A Set has no steps, and the field behind an accessor is no member. */
function pathsInto(root: unknown, most: number) {
  const found: [path: unknown[], value: unknown][] = [[[], root]];
  for (const [path, value] of found) {
    if (found.length >= most) break;
    const children = value instanceof Set ? [] : childrenOf(value).filter(([step]) => !/^_[a-z]/i.test(String(step)));
    for (const [step, child] of children) found.push([[...path, step], child]);
  }
  return found.slice(0, most);
}

test('deserializeAt gives what following the path in a whole read gives', () =>
  onModels(150, async (built) => {
    const { serializer, type } = built.reader;
    const bytes = await bytesOf(built);
    // Where the whole read fails there is nothing to compare with, and the test of bytes reports it.
    const whole = bytes && (await unlessRefused(() => serializer.with({ validate: false }).deserialize(bytes, type)));
    if (!bytes || whole === undefined) return;
    const isInvalid = breaksRule(built.facts(whole));
    for (const [path, expected] of pathsInto(whole, 25)) {
      try {
        const found = serializer.deserializeAt(bytes, type, path as never);
        if (path.at(-1) === 'level' && found === -1) throw new Error('The rule of the member was not run.');
        assertSame(built, expected, found);
      } catch (error) {
        // A rule that is broken off the path may be seen or not.
        if (isInvalid && error instanceof ValidationFailedError) continue;
        throw new Error(`${error}\nThe path is ${path.join(', ')}.`, { cause: error });
      }
    }
  }));
