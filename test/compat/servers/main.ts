// Serves the application of test/src/nest on the platform that its argument names, and prints where.
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { useMessagePack } from 'classpack/nest';
import { MAX_BYTES } from '../../src/http/models';
import { App } from '../../src/nest/app';

async function main() {
  const adapter = process.argv[2] === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(App, adapter, { logger: false });
  useMessagePack(app, { maxBytes: MAX_BYTES });
  await app.listen(0, '127.0.0.1');
  console.log(await app.getUrl());
}

void main();
