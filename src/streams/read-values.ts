import { EmbeddedBytes } from './embedded';
import { Flow } from './flow';
import { type ByteSource, openBytes, StreamInput } from './input';
import type { MessageReader } from './messages';

/** The values in a stream. */
export interface ValueStream<V> extends AsyncIterableIterator<V> {
  /**
   * Reads what `serializeEmbeddedBytes` wrote after the last value. Asking for the next value
   * passes over what is left of it.
   */
  embeddedBytes(): AsyncIterableIterator<Uint8Array<ArrayBuffer>>;
}

/** @internal */
export function readStream<V>(bytes: ByteSource, messages: MessageReader<V>, signal?: AbortSignal): ValueStream<V> {
  const input = new StreamInput(openBytes(bytes, signal), messages.engine.options, messages.root.name);
  const { inbox } = input;
  let embedded: EmbeddedBytes | undefined;

  async function* values(): AsyncGenerator<V, undefined> {
    for (;;) {
      if (embedded) await embedded.skip();
      embedded = undefined;
      if (inbox.length === 0 && !(await input.pull())) return;
      const { offset } = inbox;
      yield messages.readAsync(input.tryValue() ?? (await input.awaitValue()), offset);
    }
  }

  return Object.assign(new Flow(input.source, values()), {
    embeddedBytes: () => (embedded = new EmbeddedBytes(input, embedded)).chunks(),
  });
}
