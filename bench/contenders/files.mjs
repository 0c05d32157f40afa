// Files of records. Each is written from a list in memory, and read as a stream whose records are not kept.
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import avro from 'avsc';
import { readArchive, writeArchive } from 'classpack/node';
import { scratchFolder } from '../scratch.mjs';
import { AVRO_OPTIONS, avroTypeOf } from './avro.mjs';
import { declareModel } from './classpack.mjs';
import { dateReviver } from './schemaless.mjs';

const CHUNK = 65_536;

/** `open(records, shape)` gives { write(path), read(path, onRecord) }. */
function inFile(open) {
  return (records, { item }) => {
    const path = join(scratchFolder(), 'records');
    const { write, read } = open(records, item);
    return {
      isAsync: true,
      encode: () => write(path),
      bytesOf: () => readFileSync(path),
      async decode() {
        let last;
        await read(path, (record) => (last = record));
        return last;
      },
      async readBack() {
        const all = [];
        await read(path, (record) => all.push(record));
        return all;
      },
    };
  };
}

export function archive() {
  return inFile((records, shape) => {
    const model = declareModel();
    const [Type, instances] = [model.typeOf(shape), records.map((record) => model.instantiate(record, shape))];
    return {
      write: (path) => writeArchive(path, Type, instances),
      async read(path, onRecord) {
        for await (const record of readArchive(path, Type)) onRecord(record);
      },
    };
  });
}

export function avroContainer() {
  return inFile((records, shape) => {
    const type = avroTypeOf(shape);
    const parseHook = (schema) => avro.Type.forSchema(schema, { ...AVRO_OPTIONS });
    return {
      async write(path) {
        const encoder = new avro.streams.BlockEncoder(type, { codec: 'deflate' });
        const written = pipeline(encoder, createWriteStream(path));
        for (const record of records) {
          if (!encoder.write(record)) await new Promise((resolve) => encoder.once('drain', resolve));
        }
        encoder.end();
        await written;
      },
      // Events are quicker than `for await`.
      read: (path, onRecord) => finished(avro.createFileDecoder(path, { parseHook }).on('data', onRecord)),
    };
  });
}

export function jsonLines() {
  return inFile((records, shape) => {
    const revive = dateReviver(shape) ?? ((value) => value);
    return {
      write: (path) => pipeline(Readable.from(chunksOfLines(records)), createGzip(), createWriteStream(path)),
      // Splitting whole chunks is quicker than readline.
      async read(path, onRecord) {
        let rest = '';
        for await (const text of createReadStream(path)
          .pipe(createGunzip({ chunkSize: CHUNK }))
          .setEncoding('utf8')) {
          const lines = (rest + text).split('\n');
          rest = lines.pop();
          for (const line of lines) onRecord(revive(JSON.parse(line)));
        }
      },
    };
  });
}

function* chunksOfLines(records) {
  let text = '';
  for (const record of records) {
    text += `${JSON.stringify(record)}\n`;
    if (text.length < CHUNK) continue;
    yield text;
    text = '';
  }
  yield text;
}
