import type { INestApplication } from '@nestjs/common';
import { type BodyOptions, limitedSerializer, REQUEST_BYTES } from '../http/bodies';
import { serializerOf } from '../../serializer/serializer-option';
import { exchanges } from './exchanges';
import { keepRawBodies } from './platforms';
import { takeOverReplies } from './replies';

/**
 * Lets an application's routes take and return decorated classes, as MessagePack and as JSON.
 * Call it before `listen` or `init`.
 * @throws ContractError on an adapter other than Express's or Fastify's.
 */
export function useMessagePack(app: INestApplication, options?: BodyOptions): void {
  const adapter = app.getHttpAdapter();
  const serializer = limitedSerializer(options, REQUEST_BYTES);
  keepRawBodies(adapter, serializer.options.maxBytes);
  takeOverReplies(adapter, serializerOf(options));
  // A guard is the first thing to run on each route. This one lets everything through.
  app.useGlobalGuards({
    canActivate(context) {
      if (context.getType() === 'http') exchanges.set(context.switchToHttp().getRequest(), { serializer });
      return true;
    },
  });
}
