import { getEventListeners } from 'node:events';
import { Readable } from 'node:stream';
import { MessagePackSerializer, t } from 'classpack';
import { bytes } from '../../support/hex';
import { collect, outcome } from './chunks';

const serializer = new MessagePackSerializer();
const turn = () => new Promise(setImmediate);

/** Each gives one chunk, then keeps its reader waiting for ever. */
const SOURCES = {
  'a Node stream'(chunk) {
    const source = new Readable({ read() {}, objectMode: true });
    source.push(chunk);
    return { source, isReleased: () => source.destroyed };
  },
  'a web stream'(chunk) {
    const cancel = jest.fn();
    const source = new ReadableStream({ start: (controller) => controller.enqueue(chunk), cancel });
    return { source, isReleased: () => cancel.mock.calls.length === 1 && !source.locked };
  },
  'an async iterator'(chunk) {
    const next = jest.fn(() => new Promise<any>(() => {})).mockResolvedValueOnce({ value: chunk });
    const end = jest.fn();
    return {
      source: { [Symbol.asyncIterator]: () => ({ next, return: end }) },
      isReleased: () => end.mock.calls.length === 1,
    };
  },
};

const CALLS: [string, (source, options?) => AsyncIterableIterator<unknown>, unknown][] = [
  ['deserializeStream', (source, options) => serializer.deserializeStream(source, t.int8, options), bytes('01')],
  ['deserializeItems', (source, options) => serializer.deserializeItems(source, t.int8, options), bytes('92 01')],
  ['serializeStream', (source, options) => serializer.serializeStream(source, t.int8, options), 1],
  ['serializeItems', (source, options) => serializer.serializeItems(source, t.int8, { count: 3, ...options }), 1],
  ['serializeEmbeddedBytes', (source, options) => serializer.serializeEmbeddedBytes(source, options), bytes('01')],
];

describe.each(CALLS)('%s', (_, call, chunk) => {
  describe.each(Object.entries(SOURCES))('lets go of %s', (_, open) => {
    test('when the loop is left early', async () => {
      const { source, isReleased } = open(chunk);
      for await (const value of call(source)) if (value) break;
      expect(isReleased()).toBe(true);
    });

    test('on an error in what it gives', async () => {
      const { source, isReleased } = open('wrong');
      expect((await outcome(call(source))).error.code).toBe('TYPE_MISMATCH');
      expect(isReleased()).toBe(true);
    });

    test('on an abort while it waits', async () => {
      const { source, isReleased } = open(chunk);
      const controller = new AbortController();
      const result = outcome(call(source, { signal: controller.signal }));
      await turn();
      expect(isReleased()).toBe(false);
      controller.abort('enough');
      expect((await result).error).toBe('enough');
      expect(isReleased()).toBe(true);
    });

    test('with a signal that was aborted before', async () => {
      const { source, isReleased } = open(chunk);
      const result = await outcome(call(source, { signal: AbortSignal.abort('early') }));
      expect(result).toEqual({ values: [], error: 'early' });
      expect(isReleased()).toBe(true);
    });

    test('when it is closed while it waits', async () => {
      const { source, isReleased } = open(chunk);
      const values = call(source);
      const result = outcome(values);
      await turn();
      await values.return!();
      expect((await result).error).toBeUndefined();
      expect(isReleased()).toBe(true);
    });
  });

  test('passes on an error of the source as it is', async () => {
    const failure = new Error('connection reset');
    const source = new ReadableStream({ pull: (controller) => controller.error(failure) });
    expect((await outcome(call(source))).error).toBe(failure);
    expect(source.locked).toBe(false);
  });
});

test('an abort stops values that have already arrived', async () => {
  const controller = new AbortController();
  const values = serializer.deserializeStream([bytes('01 02')], t.int8, { signal: controller.signal });
  await values.next();
  controller.abort('enough');
  await expect(values.next()).rejects.toBe('enough');
  expect(await values.next()).toEqual({ done: true, value: undefined });
});

test('a stream that was read to its end leaves no lock and no listener', async () => {
  const { signal } = new AbortController();
  const source = new Blob([bytes('01 02')]).stream();
  expect(await collect(serializer.deserializeStream(source, t.int8, { signal }))).toEqual([1, 2]);
  expect(source.locked).toBe(false);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('leaving the loop waits for the source to clean up, and a failure of that hides nothing', async () => {
  let isClean = false;
  const next = async () => ({ value: bytes('c1') });
  const end = async () => {
    await turn();
    isClean = true;
    throw new Error('could not close');
  };
  const { error } = await outcome(
    serializer.deserializeStream({ [Symbol.asyncIterator]: () => ({ next, return: end }) }),
  );
  expect([error.code, isClean]).toEqual(['FORMAT', true]);
});

test('leaving one branch of a tee does not wait for the other', async () => {
  const [one, other] = SOURCES['a web stream'](bytes('01')).source.tee();
  for await (const value of serializer.deserializeStream(one)) if (value) break;
  expect((await other.getReader().read()).value).toEqual(bytes('01'));
});

test('a Node stream can be kept open', async () => {
  const { source } = SOURCES['a Node stream'](bytes('01'));
  for await (const value of serializer.deserializeStream(source.iterator({ destroyOnReturn: false }))) if (value) break;
  expect(source.destroyed).toBe(false);
});
