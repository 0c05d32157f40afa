import { ContractError } from '../../../core/errors';
import type { Accepted, Descriptor, Infer, TypeRef } from '../../../core/model/types';
import { quote } from '../../../core/values';
import type { JsonOptions } from '../../json/options';
import { serializerOf } from '../../serializer/serializer-option';
import { encodeBody, notAcceptable } from './bodies';
import { formatOf, JSON_TYPE, MSGPACK_TYPE, negotiate, varyingByAccept } from './media-types';
import { RequestError } from './request-error';

/**
 * Makes a request for `fetch` that sends the value as MessagePack, and asks for that in return. It is a POST, or with
 * `undefined` for the value a GET with no body. `init` overrides these; a Content-Type of JSON sends JSON.
 * @throws MessagePackError if the value would not come back equal.
 */
export function createRequest<R extends TypeRef = Descriptor>(
  url: string | URL,
  value?: Accepted<Infer<R>>,
  type?: R,
  { serializer, ...init }: Omit<RequestInit, 'body'> & JsonOptions = {},
): Request {
  const headers = new Headers(init.headers);
  if (!headers.has('accept')) headers.set('accept', `${MSGPACK_TYPE}, ${JSON_TYPE};q=0.9`);
  if (value === undefined) return new Request(url, { ...init, headers });
  const body = bodyFor(headers, MSGPACK_TYPE, value, type, { serializer });
  return new Request(url, { ...init, method: init.method ?? 'POST', headers, body });
}

/**
 * Answers a request with the value, as MessagePack or as JSON, whichever its Accept header prefers.
 * If that allows neither, the answer is a 406. A Content-Type in `init` takes the place of the choice.
 * @throws MessagePackError if the value would not come back equal.
 */
export function createResponse<R extends TypeRef = Descriptor>(
  request: Request,
  value: Accepted<Infer<R>>,
  type?: R,
  { serializer, ...init }: ResponseInit & JsonOptions = {},
): Response {
  const headers = new Headers(init.headers);
  const chosen =
    headers.get('content-type') ?? negotiate(request.headers.get('accept'), request.headers.get('content-type'));
  if (chosen === undefined) return createErrorResponse(notAcceptable());
  headers.set('vary', varyingByAccept(headers.get('vary')));
  return new Response(bodyFor(headers, chosen, value, type, { serializer }), { ...init, headers });
}

/**
 * Answers a {@link RequestError} with its status, and with its paths in JSON.
 * @throws any other error as it is, since that is not the client's to mend.
 */
export function createErrorResponse(error: unknown): Response {
  if (!(error instanceof RequestError)) throw error;
  const headers = { 'content-type': JSON_TYPE, ...(error.status === 406 && { vary: 'Accept' }) };
  return new Response(JSON.stringify(error.body), { status: error.status, headers });
}

/** Sets the Content-Type, unless the caller has. */
function bodyFor(
  headers: Headers,
  usual: string,
  value: unknown,
  type: TypeRef | undefined,
  options: JsonOptions,
): BodyInit {
  const contentType = headers.get('content-type') ?? usual;
  const format = formatOf(contentType);
  if (!format) throw new ContractError(`the Content-Type ${quote(contentType)} is neither MessagePack nor JSON`);
  headers.set('content-type', contentType);
  return encodeBody(value, format, type, serializerOf(options));
}
