import { ContractlessStandardResolver, t } from 'classpack';
import { seedsOf } from './messages';
import { PLAIN_DATA, TYPED_DATA } from './models';
import { assertSame, attempt, checkWritingBack, drain, fault, type Setup, setupsOf } from './oracles';
import type { Target } from './target';

const setups = setupsOf(
  [
    { resolver: ContractlessStandardResolver },
    { resolver: ContractlessStandardResolver, compression: 'lz4BlockArray', maxBytes: 600, zeroCopy: true },
  ],
  [undefined, ...TYPED_DATA.map(([type]) => type)],
);

/** Sizes follow from the data, so that an input always gets the same chunks. */
function chunksOf(data: Uint8Array) {
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < data.length; at += chunks.at(-1)!.length) {
    chunks.push(data.subarray(at, at + 1 + (data[at]! % 4) * (1 + (at >> 4))));
  }
  return chunks;
}

function* pushed({ plain, type }: Setup, chunks: Uint8Array[]) {
  const decoder = plain.createDecoder(type);
  for (const chunk of chunks) {
    decoder.feed(chunk);
    yield* decoder;
  }
  decoder.end();
}

/** Every way to read a series of values gives the same ones, however they are chunked. */
async function checkSeries(setup: Setup, data: Uint8Array) {
  const { generated, type } = setup;
  const whole = await drain(generated.deserializeStream(data, type));
  for (const values of [generated.deserializeStream(chunksOf(data), type), pushed(setup, chunksOf(data))]) {
    const chunked = await drain(values);
    assertSame(chunked.values, whole.values, 'chunking changes the values');
    assertSame(chunked.error?.message, whole.error?.message, 'chunking changes the error');
  }
  const many = await drain(generated.deserializeMany(data, type));
  assertSame([many.values, !many.error], [whole.values, !whole.error], 'a buffer and a stream differ');
  if (whole.values.length > 0) checkWritingBack(setup, whole.values.at(-1));
}

/** Items and parts are those of a whole read, where that succeeds. */
async function checkParts({ generated, type }: Setup, data: Uint8Array) {
  const items = await drain(generated.deserializeItems(chunksOf(data), type));
  const list = attempt(() => generated.deserialize(data, t.array(type ?? t.any)));
  if (list.value && items.error) throw fault('the items of a sound array are refused', items.error.message);
  if (list.value) assertSame(items.values, list.value, 'the items differ from the array');
  await drain(generated.deserializeItems(data, type, { path: ['nested', 'b'] }));

  const { value } = attempt(() => generated.deserialize(data, type));
  const path: (string | number)[] = value === undefined ? ['shapes', 1] : [];
  let part: any = value;
  while (part && typeof part === 'object' && Object.keys(part).length > 0 && path.length < 1 + (data.length % 3)) {
    if (ArrayBuffer.isView(part)) break;
    const keys = Object.keys(part);
    const key = keys[data.at(-1)! % keys.length]!;
    path.push(Array.isArray(part) ? Number(key) : key);
    part = part[key];
  }
  const found = attempt(() => generated.deserializeAt(data, type ?? t.any, path as never));
  if (value === undefined) return;
  if (found.error) throw fault('a part of a sound value is refused', `${path}: ${found.error.message}`);
  assertSame(found.value, part, 'a part differs from the whole');
}

async function checkEmbedded({ generated }: Setup, data: Uint8Array) {
  const [whole, chunked] = await Promise.all(
    [data, chunksOf(data)].map((source) => drain(generated.deserializeStream(source).embeddedBytes())),
  );
  assertSame(Buffer.concat(whole!.values), Buffer.concat(chunked!.values), 'chunking changes embedded bytes');
}

export const streams: Target = {
  variants: setups.length,
  seeds: () => [
    ...seedsOf(setups, [...PLAIN_DATA, ...TYPED_DATA.map(([, value]) => value)]).flatMap(({ variant, data }) => [
      { variant, data },
      { variant, data: Buffer.concat([data, data]) },
      { variant, data: Buffer.concat([Uint8Array.of(0x92), data, data]) },
    ]),
    { variant: 0, data: setups[0]!.generated.serializeMany([Uint8Array.of(1, 2), new Uint8Array(0), 'after']) },
  ],
  async check({ variant, data }) {
    for (const check of [checkSeries, checkParts, checkEmbedded]) await check(setups[variant]!, data);
  },
};
