// Checksums would stop nearly every change at the door, so an input is given right ones before it is read.
import { crc32 } from 'node:zlib';
import { MessagePackReader, serialize, type TypeRef } from 'classpack';
import {
  checkSchema,
  decodeArchive,
  encodeArchive,
  inspectArchive,
  snapshotSchema,
  verifyArchive,
} from 'classpack/archive';
import { type Codec, FORMS, HEAD, packed, specWriter } from '../../src/archive/spec';
import { Loose, TYPED_DATA } from './models';
import { assertSame, attempt, checkWritingBack, drain, fault, ourError, type Setup, setupsOf } from './oracles';
import type { Input, Target } from './target';

const DATA = TYPED_DATA.filter(([type]) => type !== Loose);
const setups = setupsOf(
  [{}],
  DATA.map(([type]) => type),
);
const FRAME_START = Buffer.of(0x9c, 0xc4, 8);
const PREAMBLE_START = 0x93;

/** The archive with the checksums of all its frames made right. */
function resealed(data: Uint8Array) {
  const archive = Buffer.from(data);
  for (let at = 0; (at = archive.indexOf(FRAME_START, at)) >= 0 && at + HEAD <= archive.length; at++) {
    const frame = archive.subarray(at);
    frame.writeUInt32BE(crc32(frame.subarray(HEAD, HEAD + frame.readUInt32BE(62))), 52);
    frame.writeUInt32BE(crc32(frame.subarray(61, HEAD), crc32(frame.subarray(0, 56))), 57);
  }
  return archive;
}

/**
 * An input that is a schema and then records is put into frames, so that their sizes are free to change.
 * Its length picks the format and the codec.
 */
function framed({ generated, type }: Setup, data: Uint8Array) {
  const reader = new MessagePackReader(data);
  const schema = attempt(() => reader.readRaw()).value;
  if (!schema) return data;
  attempt(() => checkSchema(generated.deserialize(schema), type!));
  const [format, codec] = FORMS[data.length % FORMS.length]!;
  return specWriter(format)(schema, [packed(codec, data.subarray(reader.offset))]);
}

async function check({ variant, data }: Input) {
  const setup = setups[variant]!;
  const archive = data[0] === PREAMBLE_START ? resealed(data) : framed(setup, data);
  const options = { serializer: setup.generated, onWarning() {} };
  const read = (source: Parameters<typeof decodeArchive>[0], more = {}) =>
    drain(decodeArchive(source, setup.type!, { ...options, ...more }));

  const inOrder = await read(archive);
  const chunked = await read([archive.subarray(0, 100), archive.subarray(100)], { serializer: setup.plain });
  assertSame(
    [chunked.values, chunked.error?.message],
    [inOrder.values, inOrder.error?.message],
    'chunking changes an archive',
  );
  const fromIndex = await read(archive, { start: 1 });
  const salvaged = await read(archive, { salvage: () => {} });
  const inspected = await inspectArchive(archive, options).catch(ourError);
  const verified = await verifyArchive(archive, options).catch(ourError);
  if (inOrder.values.length > 0) checkWritingBack(setup, inOrder.values[0]);
  if (verified instanceof Error) return;
  if (inOrder.error?.code === 'ARCHIVE') throw fault('a verified archive is damaged', inOrder.error.message);
  assertSame(inspected, verified, 'inspecting and verifying differ');
  if (inOrder.error) return;
  assertSame(fromIndex, { ...inOrder, values: inOrder.values.slice(1) }, 'the index leads to other records');
  assertSame(salvaged, inOrder, 'salvage changes a sound archive');
}

/** classpack writes format 1 only when it appends, so those seeds come from the specification's writer. */
async function seedArchive(format: number, compression: Codec, type: TypeRef, value: unknown) {
  if (format === 1) {
    const record = serialize(value as never, type);
    const block = { ...packed(compression, Buffer.concat([record, record])), count: 2 };
    return specWriter(1)(snapshotSchema([type]), [block, block], undefined, { by: 'fuzz' });
  }
  const options = { compression, blockSize: 150, id: 1n, metadata: { by: 'fuzz' } };
  return Buffer.concat((await drain(encodeArchive(type, Array(4).fill(value), options))).values);
}

async function seeds() {
  const inputs: Input[] = [];
  for (const [variant, [type, value]] of DATA.entries()) {
    inputs.push({ variant, data: Buffer.concat([serialize(snapshotSchema([type])), serialize(value as never, type)]) });
    for (const [format, compression] of FORMS) {
      inputs.push({ variant, data: await seedArchive(format, compression, type, value) });
    }
  }
  return inputs;
}

export const archives: Target = { variants: setups.length, seeds, check };
