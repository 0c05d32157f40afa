import { located } from '../../core/error-path';
import { LimitError } from '../../core/errors';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { isObject, wrongValue } from '../../core/values';
import type { ByteInput } from '../../core/wire/input';
import { MessagePackWriter } from '../../core/wire/writer';
import { refuseUnchecked } from '../../formatters/unchecked';
import type { Engine } from '../engine/engine';
import { Flow } from './flow';
import { bytesOf } from './inbox';
import type { StreamOptions } from './options';
import { Source, type StreamSource } from './source';

type Chunk = Uint8Array<ArrayBuffer>;

export function writeStream(
  engine: Engine,
  values: StreamSource<unknown>,
  type: TypeRef | undefined,
  options: StreamOptions | undefined,
): Flow<Chunk> {
  refuseUnchecked(engine.roots.ofType(type), engine.linker, 'a sequence of values');
  const source = new Source(values, options?.signal);
  async function* chunks(): AsyncGenerator<Chunk, undefined> {
    for (let next = await source.next(); !next.done; next = await source.next()) {
      yield engine.serialize(next.value, type, options);
    }
  }
  return new Flow(source, chunks());
}

export function writeMany(engine: Engine, values: Iterable<unknown>, type?: TypeRef, call?: CallOptions): Chunk {
  if (!isObject(values) || !(Symbol.iterator in values)) {
    throw located(wrongValue('an iterable', values, 'For an async one, use serializeStream'), '$');
  }
  refuseUnchecked(engine.roots.ofType(type), engine.linker, 'a sequence of values');
  const all = new MessagePackWriter();
  const append = (writer: MessagePackWriter): void => all.writeRaw(messageIn(writer));
  for (const value of values) engine.encode(value, type, call, append);
  return all.toBytes();
}

export function writeInto(
  engine: Engine,
  target: ByteInput,
  value: unknown,
  type?: TypeRef,
  call?: CallOptions,
): number {
  const bytes = bytesOf(target, '$');
  return engine.encode(value, type, call, (writer) => {
    const { length } = writer;
    if (length > bytes.length) throw new LimitError(`takes ${length} bytes, and the target has ${bytes.length}`);
    bytes.set(messageIn(writer));
    return length;
  });
}

function messageIn({ bytes, start, position }: MessagePackWriter): Uint8Array {
  return bytes.subarray(start, position);
}
