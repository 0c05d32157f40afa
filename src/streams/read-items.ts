import { located, setErrorPlace } from '../../core/error-path';
import { ExtraDataError } from '../../core/errors';
import type { TypeRef } from '../../core/model/types';
import { MessagePackReader } from '../../core/wire/reader';
import { packedCodeAt, unpack } from '../engine/compression';
import type { Engine } from '../engine/engine';
import { enter, type Leave } from './descent';
import { Flow } from './flow';
import { type ByteSource, openBytes, StreamInput } from './input';
import { ItemSession } from './item-session';
import { offsetInStream, validatedAt } from './messages';
import type { ReadItemsOptions } from './options';

export function readItems<V>(
  engine: Engine,
  bytes: ByteSource,
  type: TypeRef | undefined,
  options: ReadItemsOptions | undefined,
): Flow<V> {
  const path = options?.path ?? [];
  const session = new ItemSession(engine, type, path.length + 1, options);
  const outer = new StreamInput(openBytes(bytes, options?.signal), engine.options, '$');

  function readItem(item: Uint8Array, offset: number, name: string): V | Promise<V> {
    let value: V;
    try {
      value = session.read(item, name) as V;
    } catch (error) {
      throw offsetInStream(error, offset);
    }
    const { type, plan } = session.root;
    return validatedAt(engine, value, { type, plan, name }, offset);
  }

  async function* items(): AsyncGenerator<V, undefined> {
    const input = (await isPacked(outer)) ? await unpacked(outer) : outer;
    const { inbox, scanner } = input;
    try {
      const exits: Leave[] = [];
      for (const key of path) exits.unshift(await enter(input, key));
      const { name } = scanner;
      const { type, size, length } = await input.peekHeader();
      if (type !== 'array') throw input.mismatch('array', type);
      inbox.drop(size);
      for (let index = 0; index < length; index++) {
        outer.source.check();
        const { offset } = inbox;
        scanner.name = `${name}[${index}]`;
        yield readItem(input.tryValue() ?? (await input.awaitValue()), offset, scanner.name);
      }
      for (const leave of exits) await leave();
      await expectEnd(input);
    } catch (error) {
      throw input === outer ? error : offsetInStream(error, 0, true);
    }
    await expectEnd(outer);
  }
  return new Flow(outer.source, items());
}

/** Waits for no more than it takes to tell: an envelope is an ext, or an array that starts with one. */
async function isPacked(input: StreamInput): Promise<boolean> {
  const first = await input.peekHeader();
  const ahead = first.type === 'array' && first.length > 0 ? first.size : 0;
  const { type, size } = await input.peekHeader(ahead);
  if (type !== 'ext') return false;
  await input.awaitBytes(Math.max(ahead + size + 1, 3));
  const { bytes, start, end } = input.inbox;
  return packedCodeAt(bytes, start, end, input.options) !== undefined;
}

/** An envelope packs the whole message, so this is the one case where that is held in memory. */
async function unpacked(input: StreamInput): Promise<StreamInput> {
  const envelope = input.tryValue() ?? (await input.awaitValue());
  try {
    return new StreamInput(
      openBytes(unpack(new MessagePackReader(envelope), input.options), undefined),
      input.options,
      '$',
    );
  } catch (error) {
    throw offsetInStream(located(error, '$', 0), 0, true);
  }
}

async function expectEnd(input: StreamInput): Promise<void> {
  const { inbox } = input;
  if (inbox.length === 0 && !(await input.pull())) return;
  const { offset } = inbox;
  const error = new ExtraDataError(undefined, inbox.takeCopy(inbox.length));
  // How many bytes have arrived is chance, so the message does not say.
  error.reason = 'more bytes follow the value that holds the items. To read several values, use deserializeStream';
  throw setErrorPlace(error, '$', offset);
}
