import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { Key, MessagePackObject, MessagePackSerializer, t } from 'classpack';
import { collect, outcome } from './chunks';

@MessagePackObject()
class Reading {
  @Key(0, t.int32) id = 0;
  @Key(1, t.date) at = new Date(0);
  @Key(2, t.string) note = '';
}

const serializer = new MessagePackSerializer();
const reading = (id: number) => Object.assign(new Reading(), { id, at: new Date(id), note: 'é'.repeat(id % 300) });
const readings = Array.from({ length: 3000 }, (_, id) => reading(id));

let sender: Socket;
let receiver: Socket;

beforeEach(async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  sender = connect((server.address() as AddressInfo).port, '127.0.0.1');
  [receiver] = await once(server, 'connection');
  server.close();
});

afterEach(() => [sender, receiver].forEach((socket) => socket.destroy()));

test('typed values cross a socket', async () => {
  const [received] = await Promise.all([
    collect(serializer.deserializeStream(receiver, Reading)),
    pipeline(serializer.serializeStream(readings, Reading), sender),
  ]);
  expect(received).toStrictEqual(readings);
});

test("a decoder reads a socket's events", async () => {
  const decoder = serializer.createDecoder(Reading);
  const received: Reading[] = [];
  receiver.on('data', (chunk: Buffer) => {
    decoder.feed(chunk);
    received.push(...decoder);
  });
  sender.end(serializer.serializeMany(readings));
  await once(receiver, 'end');
  decoder.end();
  expect(received).toStrictEqual(readings);
});

test('each request is answered before the next is sent', async () => {
  const answers = serializer.deserializeStream(sender, t.int32);
  const serving = (async () => {
    for await (const { id } of serializer.deserializeStream(receiver, Reading))
      receiver.write(serializer.serialize(id));
  })();
  for (const id of [5, 6, 7]) {
    sender.write(serializer.serialize(reading(id)));
    expect((await answers.next()).value).toBe(id);
  }
  sender.end();
  await serving;
});

test('a file crosses between two values', async () => {
  const file = randomBytes(2_000_000);
  const sending = pipeline(async function* () {
    yield serializer.serialize(reading(1));
    yield* serializer.serializeEmbeddedBytes(file);
    yield serializer.serialize(reading(2));
  }, sender);
  const values = serializer.deserializeStream(receiver, Reading);
  const hash = createHash('sha256');
  const ids: number[] = [];
  for await (const { id } of values) if (ids.push(id) === 1) await pipeline(values.embeddedBytes(), hash);
  await sending;
  expect(ids).toEqual([1, 2]);
  expect(hash.digest('hex')).toBe(createHash('sha256').update(file).digest('hex'));
});

test('a connection that ends inside a value is a TruncatedError', async () => {
  sender.end(serializer.serializeMany([reading(1), reading(2)]).subarray(0, -1));
  expect(await outcome(serializer.deserializeStream(receiver, Reading))).toMatchObject({
    values: [reading(1)],
    error: { code: 'TRUNCATED' },
  });
});

test('an abort closes a silent connection', async () => {
  const controller = new AbortController();
  const result = outcome(serializer.deserializeStream(receiver, Reading, { signal: controller.signal }));
  controller.abort();
  expect((await result).error.name).toBe('AbortError');
  await once(sender.resume(), 'close');
});
