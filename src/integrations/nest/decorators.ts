import { createParamDecorator, type ExecutionContext, HttpException, UseInterceptors } from '@nestjs/common';
import { ContractError } from '../../../core/errors';
import type { TypeRef } from '../../../core/model/types';
import { bodyTooLarge, decodeBody, notAcceptable, requireFormat } from '../http/bodies';
import { negotiate } from '../http/media-types';
import { RequestError } from '../http/request-error';
import { exchangeOf } from './exchanges';
import type { HttpRequest } from './platforms';

/**
 * Gives a handler the body as the type, from MessagePack or JSON, and validated.
 * A bad body is answered with 400 and its paths, a large one with 413, and one of another kind with 415.
 */
export function MessagePackBody(type: TypeRef): ParameterDecorator {
  return createParamDecorator(async (_: unknown, context: ExecutionContext) => {
    try {
      return await readBody(context, type);
    } catch (error) {
      throw error instanceof RequestError ? asHttpException(error) : error;
    }
  })();
}

/**
 * Declares the type of what a handler returns, as a union or an array of them needs. On a controller, it is the type
 * for each handler that has none. A client that accepts neither format gets a 406, and the handler does not run.
 */
export function MessagePackResponse(type?: TypeRef): MethodDecorator & ClassDecorator {
  return UseInterceptors({
    intercept(context, next) {
      exchangeOf(context).result = { type };
      const { headers } = context.switchToHttp().getRequest<HttpRequest>();
      if (!negotiate(headers.accept, headers['content-type'])) throw asHttpException(notAcceptable());
      return next.handle();
    },
  });
}

function readBody(context: ExecutionContext, type: TypeRef): Promise<unknown> {
  const { serializer } = exchangeOf(context);
  const { headers, rawBody } = context.switchToHttp().getRequest<HttpRequest>();
  const format = requireFormat(headers['content-type']);
  if (!rawBody && (Number(headers['content-length']) > 0 || headers['transfer-encoding'])) {
    throw new ContractError('another parser has taken the body. Create the application with rawBody: true');
  }
  const bytes = rawBody ?? new Uint8Array(0);
  if (bytes.length > serializer.options.maxBytes) throw bodyTooLarge(serializer.options.maxBytes);
  return decodeBody(bytes, format, type, serializer);
}

function asHttpException(error: RequestError): HttpException {
  return new HttpException(error.body, error.status, { cause: error });
}
