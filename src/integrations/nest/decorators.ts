import { createParamDecorator, type ExecutionContext, UseInterceptors } from '@nestjs/common';
import type { TypeRef } from '../../../core/model/types';
import {
  bodyTooLarge,
  decodeBody,
  encodingRefusal,
  limitedSerializer,
  notAcceptable,
  requireFormat,
} from '../http/bodies';
import { negotiate } from '../http/media-types';
import { RequestError } from '../http/request-error';
import { type RouteOptions, routeSerializer } from '../http/route-options';
import { exchangeOf } from './exchanges';
import { asHttpException } from './http-exception';
import { type HttpRequest, rawBodyOf } from './platforms';

/**
 * Gives a handler the body as the type, from MessagePack or JSON, and validated.
 * A bad body is answered with 400 and its paths, a large one with 413, and one of another kind with 415.
 */
export function MessagePackBody(type: TypeRef, options?: RouteOptions): ParameterDecorator {
  return createParamDecorator(async (_: unknown, context: ExecutionContext) => {
    try {
      return await readBody(context, type, options);
    } catch (error) {
      throw error instanceof RequestError ? asHttpException(error) : error;
    }
  })();
}

/**
 * Declares the type of what a handler returns, as a union or an array of them needs. On a controller, it holds for each
 * handler that has none of its own. A client that accepts neither format gets a 406, and the handler does not run.
 */
export function MessagePackResponse(type?: TypeRef, options?: RouteOptions): MethodDecorator & ClassDecorator {
  return UseInterceptors({
    intercept(context, next) {
      const exchange = exchangeOf(context);
      exchange.result = { type, serializer: routeSerializer(options, exchange.serializer) };
      const { headers } = context.switchToHttp().getRequest<HttpRequest>();
      if (!negotiate(headers.accept, headers['content-type'])) throw asHttpException(notAcceptable());
      return next.handle();
    },
  });
}

async function readBody(context: ExecutionContext, type: TypeRef, options: RouteOptions | undefined): Promise<unknown> {
  const exchange = exchangeOf(context);
  const serializer = limitedSerializer(
    { serializer: routeSerializer(options, exchange.serializer) },
    exchange.maxBytes,
  );
  const request = context.switchToHttp().getRequest<HttpRequest>();
  const format = requireFormat(request.headers['content-type']);
  const bytes = rawBodyOf(request);
  if (bytes.length > serializer.options.maxBytes) throw bodyTooLarge(serializer.options.maxBytes);
  try {
    return await decodeBody(bytes, format, type, serializer);
  } catch (error) {
    // Fastify passes a body on if its encoding is not known, and a packed one fails at its first byte.
    const isPacked = error instanceof RequestError && error.status === 400 && error.offset === 0 && bytes.length > 0;
    throw (request.raw && isPacked && encodingRefusal(request.headers['content-encoding'])) || error;
  }
}
