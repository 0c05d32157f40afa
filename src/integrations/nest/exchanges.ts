import type { ExecutionContext } from '@nestjs/common';
import { ContractError } from '../../../core/errors';
import type { TypeRef } from '../../../core/model/types';
import type { MessagePackSerializer } from '../../serializer/serializer';
import type { HttpRequest } from './platforms';

/** What is known about one request and its answer. */
export interface Exchange {
  /** The application's, which a route's options start from. */
  readonly serializer: MessagePackSerializer;
  /** The application's limit for bodies. */
  readonly maxBytes: number;
  /** Set by `@MessagePackResponse`. */
  result?: { readonly type: TypeRef | undefined; readonly serializer: MessagePackSerializer };
}

/** By request. Decorators cannot see the application, so this is how its options reach them. */
export const exchanges = new WeakMap<HttpRequest, Exchange>();

export function exchangeOf(context: ExecutionContext): Exchange {
  const exchange = exchanges.get(context.switchToHttp().getRequest());
  if (exchange) return exchange;
  throw new ContractError('call useMessagePack(app) before the application starts, and use it on HTTP routes only');
}
