import { located } from '../../core/error-path';
import { ContractError, TypeMismatchError } from '../../core/errors';
import type { TypeRef } from '../../core/model/types';
import { isExactly } from '../../core/values';
import { MessagePackWriter } from '../../core/wire/writer';
import type { Engine } from '../engine';
import { Flow } from './flow';
import { ItemSession } from './item-session';
import type { WriteItemsOptions } from './options';
import { Source, type StreamSource } from './source';

type Chunk = Uint8Array<ArrayBuffer>;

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
    }
    // The last chunk is held back until now, so that an array which lacks some items never looks whole.
    if (!(await source.next()).done) throw miscounted('more');
    yield chunk;
  }
  return new Flow(source, chunks());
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
