import { HttpException } from '@nestjs/common';
import type { RequestError } from '../http/request-error';

export function asHttpException(error: RequestError): HttpException {
  return new HttpException(error.body, error.status, { cause: error });
}
