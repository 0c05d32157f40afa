import { located } from '../../core/error-path';
import { ContractError, TypeMismatchError } from '../../core/errors';
import type { TypeRef } from '../../core/model/types';
import { isExactly } from '../../core/values';
import { MessagePackWriter } from '../../core/wire/writer';
import { codeInUse } from '../../formatters/plain-data/extension-values';
import { packedCodeAt } from '../engine/compression';
import type { Engine } from '../engine/engine';
import { Flow } from './flow';
import { ItemSession } from './item-session';
import type { WriteItemsOptions } from './options';
import { Source, type StreamSource } from './source';

type Chunk = Uint8Array<ArrayBuffer>;

const LONGEST_EXT_HEADER = 6;

export function writeItems(
  engine: Engine,
  items: StreamSource<unknown>,
  type: TypeRef | undefined,
  options: WriteItemsOptions | undefined,
): Flow<Chunk> {
  const session = new ItemSession(engine, type, 1, options);
  const count = options?.count ?? countOf(items);
  const header = arrayHeader(count);
  const source = new Source(items, options?.signal);
  const miscounted = (found: string | number): TypeMismatchError =>
    new TypeMismatchError(`${count} items`, `${found}`, { path: '$' });

  async function* chunks(): AsyncGenerator<Chunk, undefined> {
    source.check();
    let chunk = header;
    for (let index = 0; index < count; index++) {
      yield chunk;
      const next = await source.next();
      if (next.done) throw miscounted(index);
      chunk = session.write(next.value, `$[${index}]`);
      if (index === 0) refuseEnvelope(header, chunk, engine);
    }
    // The last chunk is held back until now, so that an array which lacks some items never looks whole.
    if (!(await source.next()).done) throw miscounted('more');
    yield chunk;
  }
  return new Flow(source, chunks());
}

/** A reader would try to unpack an array that starts as an LZ4 envelope does. */
function refuseEnvelope(header: Chunk, firstItem: Chunk, { options }: Engine): void {
  const start = Uint8Array.of(...header, ...firstItem.subarray(0, LONGEST_EXT_HEADER));
  const code = packedCodeAt(start, 0, start.length, options);
  if (code !== undefined) throw located(codeInUse(code), '$[0]');
}

function countOf(items: StreamSource<unknown>): number {
  if (Array.isArray(items)) return items.length;
  if (isExactly(items, Set)) return items.size;
  throw new ContractError('an array starts with its length. Give a count, or use serializeStream', { path: '$' });
}

function arrayHeader(count: number): Chunk {
  const writer = new MessagePackWriter();
  try {
    writer.writeArrayHeader(count);
  } catch (error) {
    throw located(error, '$');
  }
  return writer.toBytes();
}
