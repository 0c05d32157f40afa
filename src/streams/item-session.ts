import { located } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { refuseUnchecked } from '../../formatters/unchecked';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import { Session } from '../engine/session';
import { sortKeys } from '../engine/sort-keys';

/** Writes or reads the items of one array. Unlike a message, an item is never packed, and starts at some depth. */
export class ItemSession {
  readonly root: Root;
  private readonly session: Session;
  private readonly call: CallOptions;

  constructor(
    engine: Engine,
    type: TypeRef | undefined,
    private readonly depth: number,
    call: CallOptions | undefined,
  ) {
    this.root = engine.roots.ofType(type);
    refuseUnchecked(this.root, engine.linker, 'a sequence of items');
    if (engine.options.preserveReferences) {
      const reason = 'with preserveReferences an item may refer to any before it, so none stands alone';
      throw new ContractError(`${reason}. Use serializeStream and deserializeStream`, { path: '$' });
    }
    this.session = new Session(engine.linker);
    // All the items are one call.
    this.call = { state: call?.state ?? new Map() };
  }

  write(item: unknown, path: string): Uint8Array<ArrayBuffer> {
    const { session } = this;
    const { writer, options } = session;
    session.begin(this.call);
    try {
      writer.depth = this.depth;
      this.root.plan.serialize(writer, item, session);
      if (options.sortKeys) sortKeys(writer, options);
      return options.pooledOutput ? writer.takeView() : writer.toBytes();
    } catch (error) {
      throw located(error, path);
    } finally {
      session.endWrite();
    }
  }

  read(bytes: Uint8Array, path: string): unknown {
    const { session } = this;
    const { reader } = session;
    session.begin(this.call);
    try {
      reader.open(bytes);
      reader.depth = this.depth;
      return this.root.plan.deserialize(reader, session);
    } catch (error) {
      throw located(error, path, reader.position);
    } finally {
      session.endRead();
    }
  }
}
