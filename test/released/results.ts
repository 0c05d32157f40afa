// What a copy of the library gives for a model, as text. The release and this build both run this code.
import type { Built, Library } from '../support/random-models/build';

export const SEEDS = Array.from({ length: 1500 }, (_, index) => index + 1);

/** What a release gave for one model. A result is left out if the release threw, or did not read it back. */
export interface Recording {
  seed: number;
  /** The value that reading gave, or the rules that it found broken. */
  read: string[];
  bytes: string;
  json?: string | undefined;
  readsJson?: boolean;
  snapshot?: string | undefined;
  archive?: string | undefined;
  /** Whether `checkSchema` listed nothing for the current classes, and so whether they may append. */
  isCompatible?: boolean;
}

const toHex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex, 'hex'));

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export function resultsOf(library: Library, built: Built, seed: number) {
  const { writer, reader } = built;

  async function reading(read: () => unknown) {
    try {
      return built.facts(await read());
    } catch (error) {
      if (!(error instanceof library.ValidationFailedError)) throw error;
      return error.failures.map(({ path, constraint }) => `${path} breaks ${constraint}`).sort();
    }
  }

  return {
    bytes: () => toHex(writer.serializer.serialize(built.value(), writer.type)),
    read: (bytes: string) => reading(() => reader.serializer.deserialize(fromHex(bytes), reader.type)),
    json: (bytes: string) => library.toJson(fromHex(bytes), reader.type, { serializer: reader.serializer }),
    readJson: (json: string) =>
      reading(() => library.deserializeEither(json, reader.type, { serializer: reader.serializer })),
    snapshot: () => JSON.stringify(library.snapshotSchema({ Root: writer.type }, { serializer: writer.serializer })),
    changes: (snapshot: string) =>
      library
        .checkSchema(JSON.parse(snapshot), { Root: reader.type }, { serializer: reader.serializer })
        .map(({ id }) => id),
    async archive() {
      const options = {
        serializer: writer.serializer,
        id: 1n,
        compression: seed % 2 ? 'lz4' : 'none',
        metadata: { seed },
      } as const;
      return toHex(
        Buffer.concat(await collect(library.encodeArchive(writer.type, [built.value(), built.value()], options))),
      );
    },
    readArchive: (archive: string) =>
      reading(() => collect(library.decodeArchive(fromHex(archive), reader.type, { serializer: reader.serializer }))),
  };
}
