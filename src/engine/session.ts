import { UNTYPED } from '../../core/model/descriptors';
import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import type { CallOptions, ResolvedOptions } from '../../core/model/options';
import type { Infer, TypeRef } from '../../core/model/types';
import { MessagePackReader } from '../../core/wire/reader';
import { MessagePackWriter } from '../../core/wire/writer';

/** The reader, writer and context of one call at a time. A serializer reuses one, so that a call allocates little. */
export class Session implements FormatterContext {
  readonly writer = new MessagePackWriter();
  readonly reader = new MessagePackReader(new Uint8Array(0));
  readonly options: ResolvedOptions;
  isInsideGuard = false;
  isBusy = false;
  purpose: CallOptions['purpose'] = undefined;
  private callState: Map<unknown, unknown> | undefined = undefined;
  private stores: Map<unknown, unknown> | undefined = undefined;

  constructor(private readonly linker: ResolverContext) {
    const { maxDepth, oldSpec, zeroCopy } = (this.options = linker.options);
    this.writer.maxDepth = this.reader.maxDepth = maxDepth;
    this.writer.oldSpec = this.reader.oldSpec = oldSpec;
    this.writer.skipsUndefined = this.options.partial;
    this.reader.zeroCopy = zeroCopy;
    this.reader.keepScratch();
  }

  get state(): Map<unknown, unknown> {
    return (this.callState ??= new Map());
  }

  /** True once a formatter has asked for the state, or the call has supplied one. */
  get hasState(): boolean {
    return this.callState !== undefined;
  }

  begin(call: CallOptions | undefined): void {
    this.isBusy = true;
    this.callState = call?.state;
    this.purpose = call?.purpose;
  }

  /** Forgets a call that wrote, however it ended. */
  endWrite(): void {
    this.writer.depth = 0;
    this.writer.clear();
    this.end();
  }

  /** Forgets a call that read, however it ended. */
  endRead(): void {
    this.reader.depth = 0;
    this.reader.close();
    this.end();
  }

  perMessage<T>(Store: new () => T): T {
    const stores = (this.stores ??= new Map());
    if (!stores.has(Store)) stores.set(Store, new Store());
    return stores.get(Store) as T;
  }

  getFormatter<R extends TypeRef>(type: R): Formatter<Infer<R>> {
    return this.linker.getFormatter(type);
  }

  serialize(writer: MessagePackWriter, value: unknown, type: TypeRef = UNTYPED): void {
    (this.getFormatter(type) as Formatter).serialize(writer, value, this);
  }

  deserialize<R extends TypeRef>(reader: MessagePackReader, type: R = UNTYPED as R): Infer<R> {
    return this.getFormatter(type).deserialize(reader, this);
  }

  /** Forgets a call, and leaves the reader on its input. */
  end(): void {
    this.isBusy = this.isInsideGuard = false;
    this.callState = this.stores = this.reader.watcher = undefined;
  }
}
