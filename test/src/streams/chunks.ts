/** The bytes in chunks of the given sizes, used in turn. */
export function* cut(data: Uint8Array, ...sizes: number[]) {
  for (let at = 0, turn = 0; at < data.length; turn++) {
    yield data.subarray(at, (at += sizes[turn % sizes.length]!));
  }
}

export async function collect<T>(values: AsyncIterable<T> | Iterable<T>) {
  const all: T[] = [];
  for await (const value of values) all.push(value);
  return all;
}

export async function joined(chunks: AsyncIterable<Uint8Array>) {
  return new Uint8Array(Buffer.concat(await collect(chunks)));
}

/** The values up to the end or the first error, and that error. */
export async function outcome<T>(values: AsyncIterable<T> | Iterable<T>) {
  const seen: T[] = [];
  try {
    for await (const value of values) seen.push(value);
  } catch (error) {
    return { values: seen, error: error as any };
  }
  return { values: seen, error: undefined };
}
