import type { ByteInput } from '../../core/wire/input';
import { bytesOf } from './inbox';
import type { MessageReader } from './messages';
import { Scanner } from './scanner';

/** A value, and the number of bytes that it took. */
export interface ReadResult<V> {
  readonly value: V;
  readonly bytesRead: number;
}

/** @internal */
export function readFirst<V>(input: ByteInput, messages: MessageReader<V>): ReadResult<V> {
  const message = messageAt(bytesOf(input, messages.root.name), 0, messages);
  return { value: messages.read(message, 0), bytesRead: message.length };
}

/** @internal */
export function* readMany<V>(input: ByteInput, messages: MessageReader<V>): Generator<V, void> {
  const bytes = bytesOf(input, messages.root.name);
  for (let start = 0; start < bytes.length;) {
    const message = messageAt(bytes, start, messages);
    yield messages.read(message, start);
    start += message.length;
  }
}

/** Cut out before it is decoded, or each of its strings could keep alive the text of the messages after it. */
function messageAt(bytes: Uint8Array, start: number, { engine, root }: MessageReader<unknown>): Uint8Array {
  const scanner = new Scanner(root.name, engine.options.maxDepth);
  scanner.begin(start, engine.options.maxBytes);
  if (!scanner.scan(bytes, 0, bytes.length)) throw scanner.truncated(bytes.length);
  return bytes.subarray(start, scanner.position);
}
