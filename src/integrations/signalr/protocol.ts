// SignalR's MessagePack hub protocol: https://github.com/dotnet/aspnetcore/blob/main/src/SignalR/docs/specs/HubProtocol.md
// It handles only the envelopes. Values pass through it encoded, since a throw here would end the connection, and so
// it need not remember the type of any call.
import type { IHubProtocol } from '@microsoft/signalr';
import { ContractError, FormatError } from '../../../core/errors';
import { toBytes } from '../../../core/wire/input';
import { MessagePackReader } from '../../../core/wire/reader';
import { MessagePackWriter } from '../../../core/wire/writer';

/** One value on its way to the server. */
export class Outgoing {
  constructor(readonly bytes: Uint8Array) {}
}

/** Among a call's arguments, stands for an upload, which the message lists apart from them. */
export class StreamId {
  constructor(readonly id: string) {}
}

/** As the argument of `send`, it is sent in place of the call: an item of an upload, or with no item its end. */
export class UploadPart {
  constructor(
    readonly id: string,
    readonly item?: Uint8Array,
    readonly error?: string,
  ) {}
}

/** Values from the server. Only their types can say where each ends, since a formatter may be unchecked. */
export interface Incoming {
  /** From the first value to the end of the message. */
  readonly bytes: Uint8Array;
  readonly count: number;
  /** How many items of the envelope follow the values. */
  readonly trailing: number;
}

// The client's own enums would make it a dependency at run time.
const INVOCATION = 1;
const STREAM_ITEM = 2;
const COMPLETION = 3;
const STREAM_INVOCATION = 4;
const CANCEL_INVOCATION = 5;
const PING = 6;
const CLOSE = 7;
const ACK = 8;
const SEQUENCE = 9;

const ERROR_RESULT = 1;
const VOID_RESULT = 2;
const VALUE_RESULT = 3;

const BINARY_TRANSFER = 2;
const LONGEST_PREFIX = 5;

/** All that any kind of message has. */
interface Message {
  readonly type: number;
  readonly invocationId?: string | undefined;
  readonly target?: string;
  readonly arguments?: readonly unknown[];
  readonly item?: unknown;
  readonly result?: unknown;
  readonly error?: string | undefined;
  readonly allowReconnect?: boolean;
  readonly sequenceId?: number;
}

export const hubProtocol: IHubProtocol = {
  name: 'messagepack',
  // The client asks for version 1 by itself, unless the server has agreed to stateful reconnect.
  version: 2,
  transferFormat: BINARY_TRANSFER,
  parseMessages: (input) => splitFrames(toBytes(input as ArrayBuffer)).flatMap((frame) => readMessage(frame) ?? []),
  writeMessage(message) {
    const writer = new MessagePackWriter();
    writeMessage(writer, unwrapped(message));
    return framed(writer.bytes.subarray(writer.start, writer.position));
  },
};

/** Each message follows its length, which is in groups of seven bits, the lowest first. */
function splitFrames(bytes: Uint8Array): Uint8Array[] {
  const frames: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    let length = 0;
    for (let group = 0, hasMore = true; hasMore; group++) {
      if (at === bytes.length || group === LONGEST_PREFIX) throw new FormatError('a hub message has no valid length');
      length += (bytes[at]! & 0x7f) * 2 ** (7 * group);
      hasMore = bytes[at++]! >= 0x80;
    }
    if (length > bytes.length - at) throw new FormatError('a hub message is shorter than its length');
    frames.push(bytes.subarray(at, (at += length)));
  }
  return frames;
}

function framed(message: Uint8Array): ArrayBuffer {
  const prefix: number[] = [];
  let rest = message.length;
  for (; rest >= 0x80; rest >>>= 7) prefix.push((rest & 0x7f) | 0x80);
  prefix.push(rest);
  const frame = new Uint8Array(prefix.length + message.length);
  frame.set(prefix);
  frame.set(message, prefix.length);
  return frame.buffer;
}

/** The protocol asks that unknown kinds of message, and items past the known ones, be ignored. */
function readMessage(frame: Uint8Array): Message | undefined {
  const reader = new MessagePackReader(frame);
  const items = reader.readArrayHeader();
  const type = reader.readInteger();
  const readText = (): string | undefined => (reader.tryReadNil() ? undefined : reader.readString());
  const incoming = (count: number, index: number): Incoming => ({
    bytes: frame.subarray(reader.position),
    count,
    trailing: items - index - 1,
  });
  if (type === PING) return { type };
  if (type === CLOSE) return { type, error: readText(), allowReconnect: items > 2 && reader.readBoolean() };
  if (type === ACK || type === SEQUENCE) return { type, sequenceId: reader.readInteger() };
  if (type < INVOCATION || type > CANCEL_INVOCATION) return undefined;

  // The client has no use for headers.
  reader.skip();
  const invocationId = readText();
  if (type === STREAM_ITEM) return { type, invocationId, item: incoming(1, 3) };
  if (type === INVOCATION) {
    return { type, invocationId, target: reader.readString(), arguments: [incoming(reader.readArrayHeader(), 4)] };
  }
  // The client does nothing with the other kinds but count them, which stateful reconnect needs.
  if (type !== COMPLETION) return { type, invocationId };
  const kind = reader.readIntegerIn(ERROR_RESULT, VALUE_RESULT, 'the kind of a result');
  // The client would take an empty error for success.
  if (kind === ERROR_RESULT) return { type, invocationId, error: readText() || 'The server gave no reason.' };
  return { type, invocationId, result: kind === VALUE_RESULT ? incoming(1, 4) : undefined };
}

function unwrapped(message: Message): Message {
  const part = message.arguments?.[0];
  if (!(part instanceof UploadPart)) return message;
  const { id: invocationId, item, error } = part;
  return item
    ? { type: STREAM_ITEM, invocationId, item: new Outgoing(item) }
    : { type: COMPLETION, invocationId, error };
}

function writeMessage(writer: MessagePackWriter, message: Message): void {
  const { type, invocationId, error, result } = message;
  const begin = (items: number): void => {
    writer.writeArrayHeader(items);
    writer.writeInteger(type);
    if (type > CANCEL_INVOCATION) return;
    writer.writeMapHeader(0);
    writeText(writer, invocationId);
  };
  switch (type) {
    case INVOCATION:
    case STREAM_INVOCATION: {
      const values = message.arguments!.filter((each) => !(each instanceof StreamId));
      const streamIds = message.arguments!.flatMap((each) => (each instanceof StreamId ? each.id : []));
      begin(streamIds.length > 0 ? 6 : 5);
      writer.writeString(message.target!);
      writeList(writer, values, writeValue);
      if (streamIds.length > 0) writeList(writer, streamIds, writeText);
      return;
    }
    case STREAM_ITEM:
      begin(4);
      return writeValue(writer, message.item);
    case COMPLETION:
      begin(error || result ? 5 : 4);
      writer.writeInteger(error ? ERROR_RESULT : result ? VALUE_RESULT : VOID_RESULT);
      if (error) writer.writeString(error);
      else if (result) writeValue(writer, result);
      return;
    case CANCEL_INVOCATION:
      return begin(3);
    case PING:
      return begin(1);
    case CLOSE:
      begin(2);
      return writeText(writer, error);
    case ACK:
    case SEQUENCE:
      begin(2);
      return writer.writeInteger(message.sequenceId!);
    default:
      throw new ContractError(`a hub message of type ${type} is newer than this classpack. Upgrade classpack`);
  }
}

function writeList<T>(
  writer: MessagePackWriter,
  items: readonly T[],
  write: (writer: MessagePackWriter, item: T) => void,
): void {
  writer.writeArrayHeader(items.length);
  for (const item of items) write(writer, item);
}

function writeText(writer: MessagePackWriter, text: string | undefined): void {
  if (text === undefined) writer.writeNil();
  else writer.writeString(text);
}

function writeValue(writer: MessagePackWriter, value: unknown): void {
  if (!(value instanceof Outgoing)) {
    throw new ContractError('this connection does not know the types of its hub. Make each one with buildConnection');
  }
  writer.writeRaw(value.bytes);
}
