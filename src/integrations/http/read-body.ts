import { ContractError, FormatError } from '../../../core/errors';
import type { Descriptor, Infer, TypeRef } from '../../../core/model/types';
import { quote } from '../../../core/values';
import { Cursor } from '../../archive/cursor';
import type { MessagePackSerializer } from '../../serializer/serializer';
import {
  type BodyOptions,
  bodyTooLarge,
  decodeBody,
  encodingRefusal,
  limitedSerializer,
  REQUEST_BYTES,
  requireFormat,
} from './bodies';
import { RequestError } from './request-error';

const SHOWN_OF_A_FAILURE = 1000;

/**
 * Reads a body as the given type, in the format that its Content-Type names, and validates it, async rules too.
 * @throws RequestError for a request that the client must mend. `createErrorResponse` answers it.
 * @throws MessagePackError for a response that cannot be read, or whose status is not a success.
 */
export async function readBody<R extends TypeRef = Descriptor>(
  message: Request | Response,
  type?: R,
  options?: BodyOptions,
): Promise<Infer<R>> {
  if (message.bodyUsed) throw new ContractError('the body has been read already');
  if (!('status' in message)) return (await readRequest(message, type, options)) as Infer<R>;
  if (!message.ok) {
    // An error's body could pass for a class whose members all have initializers.
    const text = new TextDecoder().decode(await firstBytes(message, SHOWN_OF_A_FAILURE));
    throw new FormatError(`the response has status ${message.status}: ${quote(text, SHOWN_OF_A_FAILURE)}`);
  }
  try {
    return (await readMessage(message, type, limitedSerializer(options, Infinity))) as Infer<R>;
  } catch (error) {
    // A server that passes this on must not blame its own client.
    throw error instanceof RequestError ? error.cause : error;
  }
}

async function readRequest(request: Request, type: TypeRef | undefined, options?: BodyOptions): Promise<unknown> {
  const serializer = limitedSerializer(options, REQUEST_BYTES);
  const { maxBytes } = serializer.options;
  // Only a response arrives with its encoding undone.
  const refused = encodingRefusal(request.headers.get('content-encoding'));
  if (refused) throw refused;
  if (Number(request.headers.get('content-length')) > maxBytes) throw bodyTooLarge(maxBytes);
  return readMessage(request, type, serializer);
}

async function readMessage(
  message: Request | Response,
  type: TypeRef | undefined,
  serializer: MessagePackSerializer,
): Promise<unknown> {
  const format = requireFormat(message.headers.get('content-type'));
  const { maxBytes } = serializer.options;
  const bytes = await firstBytes(message, maxBytes + 1);
  if (bytes.length > maxBytes) throw bodyTooLarge(maxBytes);
  return decodeBody(bytes, format, type, serializer);
}

/** Cancels what follows them. */
async function firstBytes({ body }: Request | Response, count: number): Promise<Uint8Array> {
  const cursor = new Cursor(body ?? []);
  try {
    return await cursor.peek(count);
  } finally {
    await cursor.close();
  }
}
