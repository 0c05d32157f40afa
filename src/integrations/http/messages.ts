import { ContractError } from '../../../core/errors';
import type { Accepted, Descriptor, Infer, TypeRef } from '../../../core/model/types';
import { quote } from '../../../core/values';
import { encodeBody, notAcceptable } from './bodies';
import { encodeReply } from './encode-reply';
import { type Format, formatOf, JSON_TYPE, MSGPACK_TYPE, negotiate, varyingByAccept } from './media-types';
import { RequestError } from './request-error';
import { type RouteOptions, routeSerializer } from './route-options';

/**
 * Makes a request for `fetch` that sends the value as MessagePack, and asks for that in return. It is a POST, or with
 * `undefined` for the value a GET with no body. `init` overrides these; a Content-Type of JSON sends JSON.
 * @throws MessagePackError if the value would not come back equal.
 */
export function createRequest<R extends TypeRef = Descriptor>(
  url: string | URL,
  value?: Accepted<Infer<R>>,
  type?: R,
  { serializer, partial, groups, ...init }: Omit<RequestInit, 'body'> & RouteOptions = {},
): Request {
  const headers = new Headers(init.headers);
  if (!headers.has('accept')) headers.set('accept', `${MSGPACK_TYPE}, ${JSON_TYPE};q=0.9`);
  if (value === undefined) return new Request(url, { ...init, headers });
  const body = encodeBody(
    value,
    settleFormat(headers, MSGPACK_TYPE),
    type,
    routeSerializer({ serializer, partial, groups }),
    'utf8',
  );
  return new Request(url, { ...init, method: init.method ?? 'POST', headers, body });
}

/**
 * Answers a request with the value, as MessagePack or as JSON, whichever its Accept header prefers.
 * If that allows neither, the answer is a 406. A Content-Type in `init` takes the place of the choice.
 * `toJSON` is followed wherever no key or descriptor says how a value is written.
 * @throws MessagePackError if the value would not come back equal.
 */
export function createResponse<R extends TypeRef = Descriptor>(
  request: Request,
  value: Accepted<Infer<R>>,
  type?: R,
  { serializer, partial, groups, ...init }: ResponseInit & RouteOptions = {},
): Response {
  const headers = new Headers(init.headers);
  const chosen =
    headers.get('content-type') ?? negotiate(request.headers.get('accept'), request.headers.get('content-type'));
  if (chosen === undefined) return createErrorResponse(notAcceptable());
  headers.set('vary', varyingByAccept(headers.get('vary')));
  const body = encodeReply(
    value,
    settleFormat(headers, chosen),
    type,
    routeSerializer({ serializer, partial, groups }),
    'utf8',
  );
  return new Response(body, { ...init, headers });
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
function settleFormat(headers: Headers, usual: string): Format {
  const contentType = headers.get('content-type') ?? usual;
  const format = formatOf(contentType);
  if (!format) throw new ContractError(`the Content-Type ${quote(contentType)} is neither MessagePack nor JSON`);
  headers.set('content-type', contentType);
  return format;
}
