// The path of one value through a serializer. Everything that people call is a thin layer over this.
import { located } from '../../core/error-path';
import { ExtraDataError, FormatError, type MessagePackError, TruncatedError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { CallOptions, ResolvedOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { type ByteInput, copyBytes, toBytes } from '../../core/wire/input';
import type { MessagePackWriter } from '../../core/wire/writer';
import { codeInUse } from '../../formatters/plain-data/extension-values';
import { type Generator, supplyGenerator } from '../../formatters/when-hot';
import { mayBePacked, packedCodeAt, unpack } from './compression';
import { type Choose, Linker, type Wrapper } from './linker';
import { type Root, type RootChecks, Roots } from './roots';
import { Session } from './session';

/** Checks the values that are read. */
export interface Validator {
  /** False if the root's values surely have no rules. */
  isNeeded(root: Root): boolean;
  check(value: unknown, root: Root): void;
  /** Gives a promise only if an async rule applies. */
  checkAsync(value: unknown, root: Root): Promise<void> | undefined;
}

/** What features add to the engine. They are passed in, so that a bundle without them does not carry their code. */
export interface Stages extends RootChecks {
  readonly choose: Choose;
  readonly validator?: Validator | undefined;
  readonly generator?: Generator | undefined;
  readonly wrappers?: readonly Wrapper[];
  /** Replaces the message in the writer with another form of it. */
  readonly rewrite?: ((writer: MessagePackWriter) => void) | undefined;
  /** Runs on each value that was read and found valid. */
  readonly finish?: ((value: unknown) => void) | undefined;
}

export class Engine {
  readonly linker: Linker;
  readonly roots: Roots;
  /** Where the value that `decode` last returned ended. */
  decodedEnd = 0;
  readonly validator: Validator | undefined;
  readonly rewrite: Stages['rewrite'];
  readonly finish: Stages['finish'];
  private readonly session: Session;

  constructor(
    readonly options: ResolvedOptions,
    stages: Stages,
  ) {
    if (stages.generator) supplyGenerator(options, stages.generator);
    this.linker = new Linker(options, stages.choose, stages.wrappers ?? []);
    this.roots = new Roots(this.linker, stages);
    this.validator = stages.validator;
    this.rewrite = stages.rewrite;
    this.finish = stages.finish;
    this.session = new Session(this.linker);
  }

  serialize(value: unknown, type: TypeRef | undefined, call?: CallOptions): Uint8Array<ArrayBuffer> {
    return this.encode(value, type, call, this.options.pooledOutput ? takeView : takeCopy);
  }

  /** Writes one message, and lets `take` get it out of the writer. */
  encode<T>(
    value: unknown,
    type: TypeRef | undefined,
    call: CallOptions | undefined,
    take: (writer: MessagePackWriter) => T,
  ): T {
    const root = type === undefined ? this.roots.ofValue(value) : this.roots.ofType(type);
    const session = this.begin(call);
    const { writer } = session;
    let result: T;
    try {
      root.plan.serialize(writer, value, session);
      if (mayBePacked(writer.bytes, writer.start)) this.refuseEnvelope(writer);
      this.rewrite?.(writer);
      result = take(writer);
    } catch (error) {
      session.endWrite();
      throw located(error, root.name);
    }
    session.endWrite();
    return result;
  }

  deserialize(input: ByteInput, type: TypeRef | undefined, call?: CallOptions): unknown {
    const root = this.roots.ofType(type);
    const bytes = toBytes(input);
    const value = this.decode(bytes, 0, root, call);
    const end = this.decodedEnd;
    this.accept(value, root);
    if (end < bytes.length) throw extraData(value, bytes, end, root);
    return value;
  }

  async deserializeAsync(input: ByteInput, type: TypeRef | undefined, call?: CallOptions): Promise<unknown> {
    const root = this.roots.ofType(type);
    const bytes = toBytes(input);
    const value = this.decode(bytes, 0, root, call);
    const end = this.decodedEnd;
    await this.acceptAsync(value, root);
    if (end < bytes.length) throw extraData(value, bytes, end, root);
    return value;
  }

  /** Reads the message at `start`, packed or not, and sets `decodedEnd`. The value has yet to be accepted. */
  decode(bytes: Uint8Array, start: number, root: Root, call?: CallOptions): unknown {
    const session = this.begin(call);
    const { reader } = session;
    const limit = start + this.options.maxBytes;
    let value: unknown;
    try {
      reader.open(bytes.length > limit ? bytes.subarray(0, limit) : bytes);
      reader.position = start;
      value = mayBePacked(reader.bytes, start) ? this.decodeEnvelope(root, session) : this.decodePlain(root, session);
    } catch (error) {
      throw this.readFailed(error, session, root, bytes.length > limit ? start : undefined);
    }
    session.endRead();
    return value;
  }

  /** Validates a decoded value, and finishes it. */
  accept(value: unknown, root: Root): void {
    if (this.validator?.isNeeded(root)) this.validator.check(value, root);
    this.finish?.(value);
  }

  /** Gives a promise only if an async rule applies, so that a stream of records need not wait for each. */
  acceptAsync(value: unknown, root: Root): Promise<void> | undefined {
    const pending = this.validator?.isNeeded(root) ? this.validator.checkAsync(value, root) : undefined;
    if (pending) return pending.then(() => this.finish?.(value));
    this.finish?.(value);
    return undefined;
  }

  private decodePlain(root: Root, session: Session): unknown {
    const value = root.plan.deserialize(session.reader, session);
    this.decodedEnd = session.reader.position;
    return value;
  }

  private decodeEnvelope(root: Root, session: Session): unknown {
    const { reader } = session;
    if (packedCodeAt(reader.bytes, reader.position, reader.end, this.options) === undefined)
      return this.decodePlain(root, session);
    const unpacked = unpack(reader, this.options);
    const end = reader.position;
    reader.close();
    reader.open(unpacked);
    const value = this.decodePlain(root, session);
    if (reader.remaining > 0) throw new FormatError('more bytes follow the value inside its LZ4 block');
    this.decodedEnd = end;
    return value;
  }

  /** `cappedFrom` is the message's start, if the reader was shown only the first `maxBytes` of the input. */
  private readFailed(error: unknown, session: Session, root: Root, cappedFrom: number | undefined): MessagePackError {
    const { maxBytes } = this.options;
    const { position, end } = session.reader;
    session.endRead();
    const isOverLimit = error instanceof TruncatedError && cappedFrom === end - maxBytes;
    return located(isOverLimit ? tooLarge(maxBytes, cappedFrom) : error, root.name, position);
  }

  /** A reader would try to unpack a message that looks like an envelope. */
  private refuseEnvelope({ bytes, start, position }: MessagePackWriter): void {
    const code = packedCodeAt(bytes, start, position, this.options);
    if (code !== undefined) throw codeInUse(code);
  }

  /** User code that runs inside a call may call the serializer again, and then needs a session of its own. */
  private begin(call: CallOptions | undefined): Session {
    const session = this.session.isBusy ? new Session(this.linker) : this.session;
    session.begin(call);
    return session;
  }
}

const takeView = (writer: MessagePackWriter): Uint8Array<ArrayBuffer> => writer.takeView();
const takeCopy = (writer: MessagePackWriter): Uint8Array<ArrayBuffer> => writer.toBytes();

function extraData(value: unknown, bytes: Uint8Array, offset: number, root: Root): ExtraDataError {
  return new ExtraDataError(value, copyBytes(bytes, offset, bytes.length), { offset, path: root.name });
}
