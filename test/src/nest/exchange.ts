// What a client of app.ts sees, on either platform and in every version of NestJS.
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { decode } from '@msgpack/msgpack';
import { bytes } from '../../support/hex';
import { behavesAsAServer } from '../http/exchange';
import { JSON_TYPE, MAX_BYTES, MSGPACK, ORDER_HEX, ORDER_JSON, shown } from '../http/models';
import { REPLIES } from '../http/replies';

export function clientOf(origin: () => string) {
  const send = (method: string, path: string, type: string, body, headers = {}) =>
    fetch(origin() + path, {
      method,
      body,
      headers: { 'content-type': type, ...headers },
      duplex: 'half',
    } as RequestInit);
  return {
    send,
    get: (path: string, accept = '*/*') => fetch(origin() + path, { headers: { accept } }),
    post: (path: string, type: string, body, accept = '*/*') => send('POST', path, type, body, { accept }),
  };
}

export function behavesAsANestServer(origin: () => string) {
  const { get, post, send } = clientOf(origin);
  const postPacked = (type: string, encoding: string, body, path = '/orders') =>
    send('POST', path, type, body, { 'content-encoding': encoding });

  behavesAsAServer(origin);

  test("the route's status stays, and a 406 comes before the handler", async () => {
    expect((await post('/orders', JSON_TYPE, ORDER_JSON)).status).toBe(201);
    const before = await (await get('/taken')).json();
    expect((await post('/orders', JSON_TYPE, ORDER_JSON, 'text/html')).status).toBe(406);
    expect(await (await get('/taken')).json()).toEqual(before);
    expect((await get('/nothing', MSGPACK)).status).toBe(204);
  });

  test('a declared type gives a union its tags, and a scalar its format', async () => {
    expect(await shown(await get('/shapes', MSGPACK))).toEqual([MSGPACK, '91 92 03 91 05']);
    expect(await shown(await get('/shapes'))).toEqual([JSON_TYPE, '[[3,{"radius":5}]]']);
    expect(await shown(await get('/count', MSGPACK))).toEqual([MSGPACK, 'c0']);
  });

  test.each(['/nested', '/wrapped'])(
    'an ignored member in %s is sent in neither format, with no decorator',
    async (path) => {
      expect(await shown(await get(path))).toEqual([JSON_TYPE, '{"a":[{"quantity":1}]}']);
      expect(await shown(await get(path, MSGPACK))).toEqual([MSGPACK, '81 a1 61 91 91 01']);
    },
  );

  test("an ignored member is not sent in an exception's body", async () => {
    const response = await get('/conflict', MSGPACK);
    expect([response.status, await response.text()]).toEqual([409, '{"line":{"quantity":1}}']);
  });

  test.each(['/wrong', '/mixed', '/mixed-conflict'])(
    'the result of %s cannot be written, and is a 500 that shows none of it',
    async (path) => {
      for (const accept of [JSON_TYPE, MSGPACK]) {
        expect(await (await get(path, accept)).json()).toEqual({ statusCode: 500, message: 'Internal server error' });
      }
    },
  );

  test("Accept joins the route's own Vary", async () => {
    expect((await get('/nested')).headers.get('vary')).toBe('Origin, Accept');
  });

  test('other routes work as they did, and plain data can be had as MessagePack', async () => {
    expect(await (await post('/plain', JSON_TYPE, '{"a":1}')).text()).toBe('{"a":1}');
    expect(await (await post('/plain', 'application/x-www-form-urlencoded', 'a=1')).text()).toBe('{"a":"1"}');
    expect(await shown(await post('/plain', JSON_TYPE, '{"a":1}', MSGPACK))).toEqual([MSGPACK, '81 a1 61 01']);
    expect(await (await get('/text', MSGPACK)).text()).toBe('hello');
    expect(await (await get('/file', MSGPACK)).text()).toBe('file');
    expect(await (await get('/entity', MSGPACK)).json()).toMatchObject({ name: 'a' });
    expect((await get('/absent', MSGPACK)).status).toBe(404);
  });

  test.each(Object.keys(REPLIES))(
    'the reply "%s" shows the same in both formats, and in an exception',
    async (name) => {
      const [path, expected] = [encodeURIComponent(name), REPLIES[name]![1]];
      expect(await (await get(`/replies/${path}`)).json()).toEqual(expected);
      const packed = await get(`/replies/${path}`, MSGPACK);
      expect(decode(await packed.arrayBuffer())).toEqual(expected);
      expect(await (await get(`/failures/${path}`)).json()).toEqual({ detail: expected });
    },
  );

  test("a wrapper's toJSON may give the declared type", async () => {
    expect(await shown(await get('/page', MSGPACK))).toEqual([MSGPACK, '91 91 01']);
  });

  test("an ignored member is not sent in a middleware's exception", async () => {
    const response = await get('/guarded');
    expect([response.status, await shown(response)]).toEqual([409, [JSON_TYPE, '{"line":{"quantity":1}}']]);
  });

  test('a partial route keeps an absent member apart from null, both ways', async () => {
    expect(await (await send('PATCH', '/accounts', JSON_TYPE, '{"bio":null}')).text()).toBe('{"bio":null}');
    expect(await shown(await send('PATCH', '/accounts', MSGPACK, bytes('81 01 c0')))).toEqual([MSGPACK, '81 01 c0']);
    expect((await send('PATCH', '/accounts', JSON_TYPE, '{"name":""}')).status).toBe(400);
  });

  test("a route's groups say which members are read, checked and sent", async () => {
    const account = { name: 'ada', bio: null, role: 'owner' };
    const answer = async (path: string, changes = {}) =>
      (await post(path, JSON_TYPE, JSON.stringify({ ...account, ...changes }))).json();
    expect(await answer('/accounts')).toEqual({ role: 'guest', account: { name: 'ada', bio: null } });
    expect(await answer('/admin/accounts')).toEqual({ role: 'owner', account });
    expect(await answer('/admin/accounts', { name: '', role: 'king' })).toMatchObject({
      errors: [{ path: 'Account.name' }, { path: 'Account.role' }],
    });
  });

  test.each([
    `${JSON_TYPE}, text/plain`,
    `${MSGPACK}, ${JSON_TYPE}`,
    `text/plain, ${JSON_TYPE}`,
    `${JSON_TYPE} text/plain`,
    `text/plain; type=${JSON_TYPE}`,
    'json',
    ';',
  ])('the Content-Type "%s" gives 415', async (type) => {
    expect((await post('/orders', type, ORDER_JSON)).status).toBe(415);
  });

  test.each([
    `${JSON_TYPE};`,
    `${JSON_TYPE} ; charset="utf-8"`,
    `${JSON_TYPE};note="a,b"`,
    'application/json-patch+json',
  ])('the Content-Type "%s" is JSON', async (type) => {
    expect(await (await post('/orders', type, ORDER_JSON)).text()).toBe(ORDER_JSON);
  });

  test.each([
    `${JSON_TYPE};charset`,
    `${JSON_TYPE};;=`,
    `${JSON_TYPE};a="`,
    `${JSON_TYPE};a=1, text/plain`,
    '+json',
    '/msgpack',
  ])('the malformed Content-Type "%s" is read or refused, and is no fault of the server', async (type) => {
    expect([201, 415]).toContain((await post('/orders', type, ORDER_JSON)).status);
  });

  describe.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
  ])('a body under %s', (encoding, pack) => {
    test('is read in both formats, chunked or not, and by a plain route', async () => {
      expect(await (await postPacked(JSON_TYPE, encoding, pack(ORDER_JSON))).text()).toBe(ORDER_JSON);
      const chunked = new Blob([pack(bytes(ORDER_HEX))]).stream();
      expect(await shown(await postPacked(MSGPACK, encoding.toUpperCase(), chunked))).toEqual([MSGPACK, ORDER_HEX]);
      expect(await (await postPacked(JSON_TYPE, encoding, pack('{"a":1}'), '/plain')).text()).toBe('{"a":1}');
    });

    test.each([MAX_BYTES, 1_500_000])('gives 413 if it unpacks to more than %d bytes', async (length) => {
      const body = pack(JSON.stringify({ note: 'x'.repeat(length) }));
      expect(body.length).toBeLessThan(MAX_BYTES);
      for (const type of [JSON_TYPE, MSGPACK]) expect((await postPacked(type, encoding, body)).status).toBe(413);
    });

    test('gives 400 if it is cut short', async () => {
      const body = pack(ORDER_JSON).subarray(0, -3);
      for (const type of [JSON_TYPE, MSGPACK]) expect((await postPacked(type, encoding, body)).status).toBe(400);
    });
  });

  test('an unknown Content-Encoding gives 415, as does br where the platform lacks it', async () => {
    expect((await postPacked(MSGPACK, 'compress', bytes('1f 9d 90 41'))).status).toBe(415);
    const response = await postPacked(JSON_TYPE, 'br', brotliCompressSync(ORDER_JSON));
    if (response.status !== 415) expect(await response.text()).toBe(ORDER_JSON);
  });

  test('UTF-16 is read in either byte order, also when it is gzipped', async () => {
    const text = ORDER_JSON.replace('""', '"é😀"');
    const little = (prefix = '') => Buffer.from(prefix + text, 'utf16le');
    const responses = [
      await post('/orders', `${JSON_TYPE}; charset=utf-16le`, little()),
      await post('/orders', `${JSON_TYPE}; charset=utf-16be`, little().swap16()),
      await post('/orders', `${JSON_TYPE}; charset=UTF-16`, little('\ufeff')),
      await postPacked(`${JSON_TYPE}; charset=utf-16`, 'gzip', gzipSync(little('\ufeff').swap16())),
    ];
    for (const response of responses) expect(await response.text()).toBe(text);
    const loneSurrogate = Buffer.from('{"note":"\ud800"}', 'utf16le');
    expect((await post('/orders', `${JSON_TYPE}; charset=utf-16le`, loneSurrogate)).status).toBe(400);
  });
}
