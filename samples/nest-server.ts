// A NestJS server that speaks MessagePack and JSON on one route, and a fetch client for it.
import { Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Min } from 'class-validator';
import { IgnoreMember, Key, MessagePackObject, t } from 'classpack';
import { createRequest, readBody } from 'classpack/http';
import { MessagePackBody, useMessagePack } from 'classpack/nest';

@MessagePackObject()
class Order {
  @Key(0, t.int64) id = 0n;
  @Key(1, t.string) product = '';
  @Key(2, t.int32) @Min(1) quantity = 1;
  @IgnoreMember() margin?: number;
}

@Controller('orders')
class OrdersController {
  @Post()
  place(@MessagePackBody(Order) order: Order): Order {
    order.id = 9007199254740993n;
    order.margin = 0.4;
    return order;
  }
}

@Module({ controllers: [OrdersController] })
class AppModule {}

async function main(): Promise<void> {
  const app = await NestFactory.create(AppModule, { logger: ['error'] });
  useMessagePack(app);
  await app.listen(0, '127.0.0.1');
  const url = `${await app.getUrl()}/orders`;

  const order = new Order();
  order.product = 'tea';
  const response = await fetch(createRequest(url, order));
  const placed = await readBody(response, Order);
  console.log(`${response.headers.get('content-type')}: order ${placed.id} is an Order: ${placed instanceof Order}`);

  // Any client can use the same route with JSON.
  const postJson = (body: object): Promise<Response> =>
    fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
  console.log(await (await postJson({ product: 'tea', quantity: 2 })).text());

  const refused = await postJson({ product: 'tea', quantity: 0 });
  const { errors } = (await refused.json()) as { errors: { path: string }[] };
  console.log(`${refused.status} for ${errors[0].path}`);

  await app.close();
}

void main();
