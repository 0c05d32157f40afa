import type { AddressInfo } from 'node:net';
import { brotliCompressSync, constants, createGunzip, gzipSync } from 'node:zlib';
import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ContractlessStandardResolver, MessagePackSerializer } from 'classpack';
import { useMessagePack } from 'classpack/nest';
import { bytes } from '../../support/hex';
import { JSON_TYPE, MAX_BYTES, MSGPACK, ORDER_HEX, ORDER_JSON } from '../http/models';
import { App } from './app';
import { behavesAsANestServer, clientOf } from './exchange';

function serve(adapter: () => ExpressAdapter | FastifyAdapter, setUp: (app: INestApplication) => void, options = {}) {
  let app: INestApplication;
  beforeAll(async () => {
    app = await NestFactory.create(App, adapter(), { logger: false, forceCloseConnections: true, ...options });
    setUp(app);
    await app.listen(0, '127.0.0.1');
  });
  afterAll(() => app.close());
  const origin = () => `http://127.0.0.1:${(app.getHttpServer().address() as AddressInfo).port}`;
  return { origin, ...clientOf(origin) };
}

describe.each([
  ['Express', () => new ExpressAdapter()],
  ['Fastify', () => new FastifyAdapter()],
])('on %s', (_, adapter) => {
  behavesAsANestServer(serve(adapter, (app) => useMessagePack(app, { maxBytes: MAX_BYTES })).origin);

  describe("with a serializer of one's own, and Nest's rawBody", () => {
    const serializer = new MessagePackSerializer({
      resolver: ContractlessStandardResolver,
      namingPolicy: 'PascalCase',
    });
    const { get, post } = serve(adapter, (app) => useMessagePack(app, { serializer }), { rawBody: true });

    test('its options and resolver hold for JSON too', async () => {
      expect(await (await post('/orders', JSON_TYPE, '{"Id":1,"Lines":[]}')).text()).toBe(
        '{"Id":1,"Lines":[],"Note":""}',
      );
      expect(await (await get('/entity')).text()).toBe('{"Name":"a"}');
    });

    test('a body may have up to 1 MiB', async () => {
      const statusFor = async (length: number) =>
        (await post('/orders', JSON_TYPE, JSON.stringify({ note: 'x'.repeat(length) }))).status;
      expect([await statusFor(1_000_000), await statusFor(1_050_000)]).toEqual([201, 413]);
    });
  });

  describe("with a JSON parser of one's own, and Nest's rawBody", () => {
    const setUp = (app) => {
      if (app.getHttpAdapter().getType() === 'express') app.useBodyParser('json');
      else app.useBodyParser('application/json', {}, (_, body, done) => done(null, JSON.parse(body)));
      useMessagePack(app);
    };
    const { post } = serve(adapter, setUp, { rawBody: true });

    test('a 64-bit integer is still exact', async () => {
      expect(await (await post('/orders', JSON_TYPE, ORDER_JSON)).text()).toBe(ORDER_JSON);
    });
  });

  describe("with the application's own groups", () => {
    const { get, post } = serve(adapter, (app) => useMessagePack(app, { groups: [] }));

    test('they hold for each route that names none', async () => {
      expect(await (await get('/account')).json()).toEqual({ name: 'anonymous', bio: 'none' });
      expect(await (await post('/admin/accounts', JSON_TYPE, '{"role":"owner"}')).json()).toMatchObject({
        account: { role: 'owner' },
      });
    });
  });

  describe('without useMessagePack', () => {
    const { get } = serve(adapter, () => {});

    test('a decorated route fails, and does not fall back on JSON.stringify', async () => {
      expect((await get('/shapes')).status).toBe(500);
    });
  });
});

describe('a packed body on Fastify', () => {
  const addHook = (app, hook) => app.getHttpAdapter().getInstance().addHook('preParsing', hook);

  describe.each(['before', 'after'])("with a hook of one's own that unpacks, %s ours", (place) => {
    const gunzip = async ({ headers }, _, payload) => {
      if (headers['content-encoding'] !== 'gzip') return payload;
      const unpacked = Object.assign(createGunzip(), { receivedEncodedLength: 0 });
      return payload.on('data', (chunk) => (unpacked.receivedEncodedLength += chunk.length)).pipe(unpacked);
    };
    const { send } = serve(
      () => new FastifyAdapter(),
      (app) => {
        if (place === 'before') addHook(app, gunzip);
        useMessagePack(app);
        if (place === 'after') addHook(app, gunzip);
      },
    );

    test('is unpacked once', async () => {
      const response = await send('POST', '/orders', JSON_TYPE, gzipSync(ORDER_JSON), { 'content-encoding': 'gzip' });
      expect(await response.text()).toBe(ORDER_JSON);
    });
  });

  describe('that only its header calls packed', () => {
    const { send } = serve(() => new FastifyAdapter(), useMessagePack);

    test.each(['none', 'binary', 'UTF-8', 'gzip', 'deflate'])('is read as it is, under %s', async (encoding) => {
      const headers = { 'content-encoding': encoding };
      expect(await (await send('POST', '/plain', JSON_TYPE, '{"a":1}', headers)).text()).toBe('{"a":1}');
      expect(await (await send('POST', '/orders', JSON_TYPE, ORDER_JSON, headers)).text()).toBe(ORDER_JSON);
      expect((await send('POST', '/orders', MSGPACK, bytes(ORDER_HEX), headers)).status).toBe(201);
    });

    test('gives 400 if it is empty', async () => {
      const empty = new Blob([]).stream();
      expect((await send('POST', '/orders', MSGPACK, empty, { 'content-encoding': 'gzip' })).status).toBe(400);
    });
  });

  describe('that is far too large', () => {
    let unpacked: Promise<number>;
    const count = async (_, __, payload) => {
      let length = 0;
      const push = payload.push.bind(payload);
      payload.push = (chunk) => ((length += chunk?.length ?? 0), push(chunk));
      unpacked = new Promise((resolve) => payload.on('close', () => resolve(length)));
      return payload;
    };
    const { send } = serve(
      () => new FastifyAdapter(),
      (app) => {
        useMessagePack(app);
        addHook(app, count);
      },
    );

    test('is unpacked only as far as the limit', async () => {
      const body = brotliCompressSync(Buffer.alloc(2 ** 24, ' '), { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } });
      expect((await send('POST', '/orders', JSON_TYPE, body, { 'content-encoding': 'br' })).status).toBe(413);
      expect(await unpacked).toBeLessThan(1.25 * 2 ** 20);
    });
  });
});
