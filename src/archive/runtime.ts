// Deflate and zstd, as the runtime has them: node:zlib where there is one, and otherwise the web's streams.
import { attempt } from '../../core/values';
import { Cursor } from './cursor';

export type RuntimeCodecName = 'deflate' | 'zstd';

export interface RuntimeCodec {
  readonly pack: (bytes: Uint8Array) => Promise<Uint8Array>;
  /** Stops soon after `size` bytes, and then rejects or gives more than `size`. */
  readonly unpack: (bytes: Uint8Array, size: number) => Promise<Uint8Array>;
}

type Zlib = Record<string, unknown> & { readonly crc32?: (bytes: Uint8Array, seed: number) => number };
type ZlibSync = (bytes: Uint8Array, options: object) => Uint8Array;
type ZlibAsync = (bytes: Uint8Array, options: object, done: (error: Error | null, result: Uint8Array) => void) => void;

/** Asked for while running, so that no bundler sees an import. */
export const zlib = attempt(() => globalThis.process.getBuiltinModule('zlib')) as Zlib | undefined;

const ZLIB_NAMES = { deflate: ['deflate', 'inflate'], zstd: ['zstdCompress', 'zstdDecompress'] } as const;
/** Less work than this is done before another thread could be woken for it. */
const WORTH_A_THREAD = 8 * 1024;
const [LEAST_CHUNK, MOST_CHUNK] = [64, 1024 * 1024];

/** Undefined if the runtime lacks the codec. */
export function runtimeCodec(name: RuntimeCodecName): RuntimeCodec | undefined {
  const [pack, unpack] = ZLIB_NAMES[name];
  if (zlib && unpack in zlib) {
    return {
      pack: (bytes) => throughZlib(pack, bytes, bytes.length),
      unpack: (bytes, size) => throughZlib(unpack, bytes, size, size + 1),
    };
  }
  const format = name as CompressionFormat;
  if (!attempt(() => new DecompressionStream(format))) return undefined;
  return {
    pack: (bytes) => throughStream(new CompressionStream(format), bytes, Infinity),
    unpack: (bytes, size) => throughStream(new DecompressionStream(format), bytes, size + 1),
  };
}

async function throughZlib(
  name: string,
  bytes: Uint8Array,
  size: number,
  maxOutputLength?: number,
): Promise<Uint8Array> {
  // With room for all of the output, the other thread finishes in one turn, and nothing has to be joined.
  const options = { chunkSize: Math.min(size + LEAST_CHUNK, MOST_CHUNK), maxOutputLength };
  const output =
    size < WORTH_A_THREAD
      ? (zlib![`${name}Sync`] as ZlibSync)(bytes, options)
      : await new Promise<Uint8Array>((resolve, reject) => {
          const run = zlib![name] as ZlibAsync;
          run(bytes, options, (error, result) => (error ? reject(error) : resolve(result)));
        });
  // A Buffer's `slice` does not copy, and its `subarray` is slower.
  return new Uint8Array(output.buffer, output.byteOffset, output.length);
}

/** A browser unpacks all of a piece before it stops. This bounds how far that can go past the limit. */
const STREAM_PIECE = 4096;

async function throughStream(stream: GenericTransformStream, bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const step = limit === Infinity ? bytes.length : STREAM_PIECE;
  let at = 0;
  const pieces = new ReadableStream<Uint8Array>({
    pull: (controller) => (at < bytes.length ? controller.enqueue(bytes.slice(at, (at += step))) : controller.close()),
  });
  const output = new Cursor(pieces.pipeThrough<Uint8Array>(stream));
  try {
    return await output.peek(limit);
  } finally {
    await output.close();
  }
}
