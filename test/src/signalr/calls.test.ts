import { HubConnectionBuilder } from '@microsoft/signalr';
import { MessagePackSerializer, t } from 'classpack';
import { buildConnection, defineHub, upload } from 'classpack/signalr';
import { bytes } from '../../support/hex';
import { thrown } from '../../support/thrown';
import { connect, FakeServer, frame, settled } from './fake-server';
import { Circle, Line, line, Shop } from './models';

describe('calling the server', () => {
  test('arguments go in their types, with enums by name, and the result is an instance', async () => {
    const { server, connection } = await connect(Shop);
    const result = connection.invoke('Add', line(2), 2n ** 53n + 1n);
    expect(server.handshake).toEqual({ protocol: 'messagepack', version: 1 });
    expect(await server.next()).toEqual([1, {}, '0', 'Add', [[2, 'Large'], 2n ** 53n + 1n]]);
    server.send([3, {}, '0', 3, [3, 'Large']]);
    expect(await result).toStrictEqual(line(3));
  });

  test("another serializer replaces the server's default", async () => {
    const { server, connection } = await connect(Shop, { serializer: new MessagePackSerializer() });
    await connection.send('Add', line(2), 1n);
    expect(await server.next()).toEqual([1, {}, null, 'Add', [[2, 1], 1]]);
  });

  test('a name matches in any case, and a long message has a longer prefix', async () => {
    const { server, connection } = await connect(Shop);
    await connection.send('NOTE' as 'Note', 'a'.repeat(300));
    expect(await server.next()).toEqual([1, {}, null, 'Note', ['a'.repeat(300)]]);
  });

  test.each([[[2]], [[3, null]]])(
    'the completion %j is undefined for a void method, and null where that is allowed',
    async (ending) => {
      const { server, connection } = await connect(Shop);
      const results = Promise.allSettled([
        connection.invoke('Note', ''),
        connection.invoke('Find'),
        connection.invoke('Add', line(1), 0n),
      ]);
      server.send(...['0', '1', '2'].map((id) => [3, {}, id, ...ending]));
      expect(await results).toMatchObject([
        { value: undefined },
        { value: null },
        { reason: { code: 'TYPE_MISMATCH' } },
      ]);
    },
  );

  test.each([
    ['an error', [3, {}, '0', 1, 'no'], { message: 'no' }],
    ['an empty error', [3, {}, '0', 1, ''], { message: 'The server gave no reason.' }],
    ['another type', [3, {}, '0', 3, ['two']], { code: 'TYPE_MISMATCH', path: 'Find.result.count' }],
    ['a broken rule', [3, {}, '0', 3, [0]], { code: 'VALIDATION_FAILED' }],
    ['a cut value', bytes('95 03 80 a130 03 92 01'), { code: 'TRUNCATED' }],
    ['bytes after the value', bytes('95 03 80 a130 03 91 01 01'), { code: 'FORMAT' }],
  ])('%s fails its own call, and not the next in the same frame', async (_, completion, reason) => {
    const { server, connection } = await connect(Shop);
    const results = Promise.allSettled([connection.invoke('Find'), connection.invoke('Find')]);
    server.send(completion, [3, {}, '1', 3, [5]]);
    expect(await results).toMatchObject([{ reason }, { value: line(5) }]);
    expect(connection.state).toBe('Connected');
  });

  test.each([
    [['Add', line(0.5), 0n], { code: 'TYPE_MISMATCH', path: 'Add.args[0].count' }],
    [['Add', line(1)], { code: 'TYPE_MISMATCH', path: 'Add' }],
    [['Import', 5, [], 0], { code: 'TYPE_MISMATCH', path: 'Import.args[0]' }],
    [['Missing'], { code: 'CONTRACT' }],
    [['Lines'], { code: 'CONTRACT' }],
  ])('a wrong call is refused before anything is sent (%#)', async (call, reason) => {
    const { server, connection } = await connect(Shop);
    await expect((connection.invoke as any)(...call)).rejects.toMatchObject(reason);
    await settled();
    expect(server.inbox).toEqual([]);
  });
});

describe('a union at the top of what the server sends', () => {
  test('is refused before the call, with its cures', async () => {
    const { connection } = await connect(Shop);
    const refusal = { code: 'CONTRACT', message: expect.stringMatching(/untagged.*unionTags/) };
    await expect(connection.invoke('Tagged', new Circle())).rejects.toMatchObject(refusal);
    expect(thrown(() => connection.on('Drawn', () => {}))).toMatchObject({ ...refusal, path: 'Drawn.args[0]' });
  });

  test('is read with its tag under unionTags', async () => {
    const { server, connection } = await connect(Shop, { unionTags: true });
    const result = connection.invoke('Tagged', new Circle());
    expect((await server.next())[4]).toEqual([[0, [4]]]);
    server.send([3, {}, '0', 3, [0, [4]]]);
    expect(await result).toStrictEqual(new Circle());
  });

  test('is read as the case that untagged picks', async () => {
    const { server, connection } = await connect(Shop);
    const results = Promise.allSettled([connection.invoke('Untagged'), connection.invoke('Untagged')]);
    server.send([3, {}, '0', 3, [4]], [3, {}, '1', 3, 'other']);
    expect(await results).toMatchObject([{ value: expect.any(Circle) }, { reason: { code: 'TYPE_MISMATCH' } }]);
  });
});

describe('calls from the server', () => {
  test('each handler gets the same instances, until it is removed', async () => {
    const { server, connection } = await connect(Shop);
    const [first, second] = [jest.fn(), jest.fn()];
    for (const handler of [first, first, second]) connection.on('Added', handler);
    server.send([1, { trace: 'a' }, null, 'aDDed', [[2, 'Large'], 7], []]);
    await settled();
    expect(first.mock.calls).toStrictEqual([[line(2), 7n]]);
    expect(second.mock.calls[0][0]).toBe(first.mock.calls[0][0]);
    connection.off('Added', first);
    server.send([1, {}, null, 'Added', [[2], 7]]);
    await settled();
    connection.off('Added');
    server.send([1, {}, null, 'Added', [[2], 7]]);
    await settled();
    expect([first.mock.calls.length, second.mock.calls.length]).toEqual([1, 2]);
  });

  test('bad arguments are reported once, and reach no handler', async () => {
    const { server, connection, errors } = await connect(Shop);
    const counts: number[] = [];
    connection.on('Added', ({ count }) => counts.push(count));
    connection.on('Added', () => {});
    server.send(...[[[0], 1], [[1], 'one'], [[1]], [[9], 1]].map((args) => [1, {}, null, 'Added', args]));
    await settled();
    expect(counts).toEqual([9]);
    expect(errors.map(({ code }) => code)).toEqual(['VALIDATION_FAILED', 'TYPE_MISMATCH', 'TYPE_MISMATCH']);
    expect(errors[1].path).toBe('Added.args[1]');
  });

  test('with no onError, they go to the console', async () => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
    const { server, connection } = await connect(Shop, { onError: undefined });
    connection.on('Added', () => {});
    server.send([1, {}, null, 'Added', []]);
    expect(logged.mock.calls).toMatchObject([[{ path: 'Added' }]]);
    logged.mockRestore();
  });

  test('async rules run, and calls keep their order', async () => {
    const { server, connection, errors } = await connect(Shop);
    const seen: unknown[] = [];
    connection.on('Waited', ({ ms }) => seen.push(ms));
    const last = new Promise((done) => connection.on('Added', () => done(seen.push('added'))));
    server.send(...[20, 1, 0].map((ms) => [1, {}, null, 'Waited', [[ms]]]), [1, {}, null, 'Added', [[1], 1]]);
    await last;
    expect([seen, errors.length]).toEqual([[20, 0, 'added'], 1]);
  });

  test.each([
    [2, [3, [2, 'Large']]],
    [0, [3, null]],
    [-1, [1, expect.stringContaining('Pick.result')]],
    ['two', [1, expect.stringContaining('Pick.args[0]')]],
  ])('the server gets a result or an error for %j', async (count, answer) => {
    const { server, connection } = await connect(Shop);
    connection.on('Pick', async (given) => (given < 0 ? ({} as Line) : given === 0 ? null : line(given)));
    server.send([1, {}, 's1', 'Pick', [count]]);
    expect(await server.next()).toEqual([3, {}, 's1', ...answer]);
  });
});

describe('the connection', () => {
  test('ignores pings, newer kinds of message, newer items and unknown ids', async () => {
    const { server, connection } = await connect(Shop);
    const result = connection.invoke('Find');
    server.send([6], [42, 'new'], [3, {}, '77', 3, 'late'], [2, {}, '78', 'late'], [3, {}, '0', 3, [5], 'new']);
    expect(await result).toStrictEqual(line(5));
  });

  test.each([
    ['the server closes it', frame([7, 'go away', false]), /go away/],
    ['a length is cut', bytes('80'), /no valid length/],
    ['a length has no end', bytes('ffffffffff01'), /no valid length/],
    ['a message is cut', bytes('05 91 06'), /shorter than its length/],
    ['a message is no array', bytes('01 06'), /expected array/],
  ])('ends with the reason when %s', async (_, data, reason) => {
    const { server, connection } = await connect(Shop);
    const closed = new Promise((done) => connection.onclose(done));
    server.sendBytes(data);
    expect(String(await closed)).toMatch(reason);
  });

  test('under stateful reconnect, sends again what was not acknowledged, and skips what it has had', async () => {
    const { server, connection } = await connect(Shop, { isStateful: true });
    expect(server.handshake).toEqual({ protocol: 'messagepack', version: 2 });
    const results = Promise.all([connection.invoke('Find'), connection.invoke('Find')]);
    // A message that the client does nothing with still has a number.
    const early = [
      [3, {}, '0', 3, [1]],
      [5, {}, 's1'],
    ];
    server.send(...early, [8, 1]);
    await settled();
    server.inbox.length = 0;
    server.drop();
    expect([await server.next(), await server.next()]).toEqual([
      [9, 2],
      [1, {}, '1', 'Find', []],
    ]);
    server.send([9, 1], ...early, [3, {}, '1', 3, [2]]);
    expect(await results).toStrictEqual([line(1), line(2)]);
    expect(await server.next()).toEqual([8, 3]);
  });

  test('a later connection that the builder makes by itself refuses to send values with no types', async () => {
    const builder = new FakeServer(false).builder();
    buildConnection(Shop, builder);
    await expect(builder.build().invoke('Note', 'a')).rejects.toThrow('buildConnection');
  });
});

test.each<[string, () => unknown]>([
  ['a misspelt side', () => defineHub({ servers: {} } as never)],
  ['a misspelt part', () => defineHub({ server: { A: { returns: t.int32 } } } as never)],
  ['a result that is not imported yet', () => defineHub({ server: { A: { result: undefined } } } as never)],
  ['args that are no array', () => defineHub({ server: { A: { args: t.int32 } } } as never)],
  ['a result and a stream', () => defineHub({ server: { A: { result: Line, stream: Line } } })],
  ['two names that differ in case', () => defineHub({ client: { a: {}, A: {} } })],
  ['an upload to the client', () => defineHub({ client: { A: { args: [upload(Line)] } } } as never)],
  ['a misspelt option', () => buildConnection(Shop, new HubConnectionBuilder(), { resolver: 1 } as never)],
  ['a client that is too old', () => buildConnection(Shop, { withHubProtocol() {} } as never)],
])('%s is a ContractError', (_, declare) => {
  expect(thrown(declare).code).toBe('CONTRACT');
});
