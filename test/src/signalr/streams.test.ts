import { Subject } from '@microsoft/signalr';
import { of } from 'rxjs';
import { connect, settled } from './fake-server';
import { type Line, line, Shop } from './models';

async function collect<T>(items: AsyncIterable<T>) {
  const found: unknown[] = [];
  try {
    for await (const item of items) found.push(item);
  } catch (error) {
    found.push(error);
  }
  return found;
}

const item = (value: unknown) => [2, {}, '0', value];
const CANCEL = [5, {}, '0'];

describe('from the server', () => {
  test('items are instances, and a stream that has ended is not cancelled', async () => {
    const { server, connection } = await connect(Shop);
    const items = collect(connection.stream('Lines'));
    expect(await server.next()).toEqual([4, {}, '0', 'Lines', []]);
    server.send(item([1]), item([2]), [3, {}, '0', 2]);
    expect(await items).toStrictEqual([line(1), line(2)]);
    await settled();
    expect(server.inbox).toEqual([]);
  });

  test('a bad item fails the stream after those before it, and cancels it', async () => {
    const { server, connection } = await connect(Shop);
    const items = collect(connection.stream('Lines'));
    await server.next();
    server.send(item([1]), item(['two']), item([3]));
    expect(await items).toMatchObject([line(1), { path: 'Lines.stream[1].count' }]);
    expect(await server.next()).toEqual(CANCEL);
  });

  test('async rules keep the items in order, and before the end', async () => {
    const { server, connection } = await connect(Shop);
    const items = collect(connection.stream('Slowly'));
    server.send(item([20]), item([0]), [3, {}, '0', 1, 'broken']);
    expect(await items).toMatchObject([{ ms: 20 }, { ms: 0 }, { message: 'broken' }]);
  });

  test('disposing of a subscription cancels the call', async () => {
    const { server, connection, errors } = await connect(Shop);
    const subscriber = {
      next: jest.fn().mockImplementationOnce(() => JSON.parse('')),
      error: jest.fn(),
      complete: jest.fn(),
    };
    const subscription = connection.stream('Lines').subscribe(subscriber);
    server.send(item([1]), item([2]));
    subscription.dispose();
    server.send(item([3]));
    expect([subscriber.next.mock.calls, errors.length]).toEqual([[[line(1)], [line(2)]], 1]);
    expect([(await server.next())[0], await server.next()]).toEqual([4, CANCEL]);
  });

  test('a method that is no stream, and a lost connection, fail it', async () => {
    const { server, connection } = await connect(Shop);
    expect(await collect(connection.stream('Find' as 'Lines'))).toMatchObject([{ code: 'CONTRACT' }]);
    const items = collect(connection.stream('Lines'));
    server.drop();
    expect(await items).toMatchObject([{ message: expect.stringContaining('1006') }]);
  });
});

describe('to the server', () => {
  function* endless(onStop: () => void) {
    try {
      for (;;) yield line(1);
    } finally {
      onStop();
    }
  }

  test('uploads are not among the arguments, and may follow one another', async () => {
    const { server, connection } = await connect(Shop);
    const lines = new Subject<Line>();
    const result = connection.invoke('Import', lines, of('a'), 7);
    lines.next(line(2));
    lines.complete();
    await settled();
    expect(server.inbox[0]).toEqual([1, {}, '0', 'Import', [7], ['u0', 'u1']]);
    const partsOf = (id: string) => server.inbox.filter((message) => message[2] === id);
    expect(partsOf('u0')).toEqual([
      [2, {}, 'u0', [2, 'Large']],
      [3, {}, 'u0', 2],
    ]);
    expect(partsOf('u1')).toEqual([
      [2, {}, 'u1', 'a'],
      [3, {}, 'u1', 2],
    ]);
    server.send([3, {}, '0', 3, 1]);
    expect([await result, lines.observers]).toEqual([1, []]);
  });

  test.each([
    ['a bad item', () => [line(1), line(0.5), line(3)], { path: 'Import.args[0][1].count' }],
    ['a bad item of an observable', () => of(line(1), line(0.5), line(3)), { path: 'Import.args[0][1].count' }],
    [
      'a source that throws',
      async function* () {
        yield line(1);
        throw new Error();
      },
      { message: '' },
    ],
  ])('%s fails the call, and the server hears of it', async (_, source, reason) => {
    const { server, connection } = await connect(Shop);
    await expect(connection.invoke('Import', source(), new Subject(), 0)).rejects.toMatchObject(reason);
    await settled();
    expect(server.inbox.slice(1)).toEqual([
      [2, {}, 'u0', [1, 'Large']],
      [3, {}, 'u0', 1, expect.stringContaining('failed')],
      [3, {}, 'u1', 1, 'The call has ended.'],
    ]);
  });

  test('a bad item fails a stream in both directions', async () => {
    const { server, connection } = await connect(Shop);
    expect(await collect(connection.stream('Mirror', [line(0.5)]))).toMatchObject([{ code: 'TYPE_MISMATCH' }]);
    await settled();
    expect(server.inbox.map(([type]) => type)).toEqual([4, 3, 5]);
  });

  test('an endless source stops when the call is answered', async () => {
    const { server, connection } = await connect(Shop);
    const stopped = new Promise<void>((stop) => void connection.invoke('Import', endless(stop), [], 0));
    await settled();
    server.send([3, {}, '0', 3, 1]);
    await expect(stopped).resolves.toBeUndefined();
  });

  test('after send, a lost connection stops the source and is reported', async () => {
    const { server, connection, errors } = await connect(Shop);
    const stopped = new Promise<void>((stop) => void connection.send('Import', endless(stop), [], 0));
    await settled();
    server.drop();
    await stopped;
    expect(errors).toHaveLength(1);
  });

  test('with no connection, the call fails and leaves nothing unhandled', async () => {
    const { connection } = await connect(Shop);
    await connection.stop();
    await expect(connection.invoke('Import', [line(1)], ['a'], 0)).rejects.toThrow('Connected');
    await expect(connection.send('Import', [line(1)], ['a'], 0)).rejects.toThrow('Connected');
  });
});
