import type { INestApplication } from '@nestjs/common';
import { type BodyOptions, limitedSerializer, REQUEST_BYTES } from '../http/bodies';
import { routeSerializer } from '../http/route-options';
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
  const serializer = routeSerializer(options);
  const { maxBytes } = limitedSerializer(options, REQUEST_BYTES).options;
  keepRawBodies(adapter, maxBytes);
  takeOverReplies(adapter, serializer);
  // A guard is the first thing to run on each route. This one lets everything through.
  app.useGlobalGuards({
    canActivate(context) {
      if (context.getType() === 'http') exchanges.set(context.switchToHttp().getRequest(), { serializer, maxBytes });
      return true;
    },
  });
}
