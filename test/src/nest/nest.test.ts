import type { AddressInfo } from 'node:net';
import {
  Body,
  ConflictException,
  Controller,
  Get,
  Header,
  HttpCode,
  type INestApplication,
  Module,
  Post,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Exclude } from 'class-transformer';
import { ContractlessStandardResolver, Key, MessagePackObject, MessagePackSerializer, t, Union } from 'classpack';
import { MessagePackBody, MessagePackResponse, useMessagePack } from 'classpack/nest';
import { map } from 'rxjs';
import { behavesAsAServer, MAX_BYTES } from '../http/exchange';
import { JSON_TYPE, Line, MSGPACK, Order, ORDER_JSON, shown } from '../http/models';

@Union(3, () => Circle)
abstract class Shape {}
@MessagePackObject()
class Circle extends Shape {
  @Key(0, t.int8) radius = 5;
}

class Entity {
  name = 'a';
  @Exclude() hash = 'secret';
}

let ordersTaken = 0;

@Controller()
class Routes {
  @Post('orders') @MessagePackResponse(Order) create(@MessagePackBody(Order) order: Order) {
    ordersTaken++;
    return order;
  }
  @Get('shapes') @MessagePackResponse(t.array(Shape)) shapes() {
    return [new Circle()];
  }
  @Get('count') @MessagePackResponse(t.nullable(t.int64)) count() {
    return null;
  }
  @Get('wrong') @MessagePackResponse(Order) wrong() {
    return new Line();
  }
  @Get('nothing') @HttpCode(204) @MessagePackResponse(Order) nothing() {}
  @Get('nested') @Header('Vary', 'Origin') nested() {
    return { a: [new Line()] };
  }
  @Get('wrapped')
  @UseInterceptors({ intercept: (_, next) => next.handle().pipe(map((a) => ({ a: [a] }))) })
  wrapped() {
    return new Line();
  }
  @Get('conflict') @MessagePackResponse(Order) conflict() {
    throw new ConflictException({ line: new Line() });
  }
  @Get('mixed') mixed() {
    return [new Entity(), new Line()];
  }
  @Get('entity') entity() {
    return new Entity();
  }
  @Get('text') text() {
    return 'hello';
  }
  @Get('file') file() {
    return new StreamableFile(Buffer.from('file'));
  }
  @Post('plain') plain(@Body() body: object) {
    return body;
  }
}

@Module({ controllers: [Routes] })
class App {}

describe.each([
  ['Express', () => new ExpressAdapter()],
  ['Fastify', () => new FastifyAdapter()],
])('on %s', (_, adapter) => {
  function serve(setUp: (app: INestApplication) => void, options = {}) {
    let app: INestApplication;
    beforeAll(async () => {
      app = await NestFactory.create(App, adapter(), { logger: false, forceCloseConnections: true, ...options });
      setUp(app);
      await app.listen(0, '127.0.0.1');
    });
    afterAll(() => app.close());
    const origin = () => `http://127.0.0.1:${(app.getHttpServer().address() as AddressInfo).port}`;
    return {
      origin,
      get: (path: string, accept = '*/*') => fetch(origin() + path, { headers: { accept } }),
      post: (path: string, type: string, body, accept = '*/*') =>
        fetch(origin() + path, { method: 'POST', body, headers: { 'content-type': type, accept } }),
    };
  }

  const { origin, get, post } = serve((app) => useMessagePack(app, { maxBytes: MAX_BYTES }));

  behavesAsAServer(origin);

  test("the route's status stays, and a 406 comes before the handler", async () => {
    expect((await post('/orders', JSON_TYPE, ORDER_JSON)).status).toBe(201);
    const before = ordersTaken;
    expect((await post('/orders', JSON_TYPE, ORDER_JSON, 'text/html')).status).toBe(406);
    expect(ordersTaken).toBe(before);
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

  test.each(['/wrong', '/mixed'])(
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

  describe("with a serializer of one's own, and Nest's rawBody", () => {
    const serializer = new MessagePackSerializer({
      resolver: ContractlessStandardResolver,
      namingPolicy: 'PascalCase',
    });
    const { get, post } = serve((app) => useMessagePack(app, { serializer }), { rawBody: true });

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
    const { post } = serve(setUp, { rawBody: true });

    test('a 64-bit integer is still exact', async () => {
      expect(await (await post('/orders', JSON_TYPE, ORDER_JSON)).text()).toBe(ORDER_JSON);
    });
  });

  describe('without useMessagePack', () => {
    const { get } = serve(() => {});

    test('a decorated route fails, and does not fall back on JSON.stringify', async () => {
      expect((await get('/shapes')).status).toBe(500);
    });
  });
});
