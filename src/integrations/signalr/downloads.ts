// A stream from the server.
import type { IStreamSubscriber, ISubscription } from '@microsoft/signalr';
import type { HubStream } from './types';

type Subscribe<T> = (subscriber: IStreamSubscriber<T>) => ISubscription<T>;

export function hubStream<T>(subscribe: Subscribe<T>): HubStream<T> {
  return { subscribe, [Symbol.asyncIterator]: () => iterate(subscribe) };
}

/** Items that came before an error are given first. Leaving the loop cancels the call. */
async function* iterate<T>(subscribe: Subscribe<T>): AsyncGenerator<T, void> {
  let arrived: T[] = [];
  let ending: { error?: unknown } | undefined;
  let wake = (): void => {};
  const subscription = subscribe({
    next: (item) => (arrived.push(item), wake()),
    error: (error: unknown) => ((ending = { error }), wake()),
    complete: () => ((ending = {}), wake()),
  });
  try {
    while (arrived.length > 0 || !ending) {
      if (arrived.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      const items = arrived;
      arrived = [];
      yield* items;
    }
    if ('error' in ending) throw ending.error;
  } finally {
    subscription.dispose();
  }
}
