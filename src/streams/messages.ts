import { setErrorPlace } from '../../core/error-path';
import { MessagePackError, ValidationFailedError } from '../../core/errors';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { refuseUnchecked } from '../../formatters/unchecked';
import { packedCodeAt } from '../engine/compression';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';

/** Turns the bytes of each message in a stream into a valid value. `offset` is where they lie in the stream. */
export class MessageReader<V> {
  readonly root: Root;

  constructor(
    readonly engine: Engine,
    type: TypeRef | undefined,
    private readonly call: CallOptions | undefined,
  ) {
    this.root = engine.roots.ofType(type);
    refuseUnchecked(this.root, engine.linker, 'a sequence of values');
  }

  read(bytes: Uint8Array, offset: number): V {
    const value = this.decode(bytes, offset);
    try {
      this.engine.accept(value, this.root);
    } catch (error) {
      throw offsetInStream(error, offset);
    }
    return value;
  }

  /** Gives a promise only if an async rule applies. */
  readAsync(bytes: Uint8Array, offset: number): V | Promise<V> {
    return validatedAt(this.engine, this.decode(bytes, offset), this.root, offset);
  }

  private decode(bytes: Uint8Array, offset: number): V {
    try {
      return this.engine.decode(bytes, 0, this.root, this.call) as V;
    } catch (error) {
      const isPacked = packedCodeAt(bytes, 0, bytes.length, this.engine.options) !== undefined;
      throw offsetInStream(error, offset, isPacked);
    }
  }
}

/** Validates a value that was read at `offset`. Gives a promise only if an async rule applies. */
export function validatedAt<V>(engine: Engine, value: V, root: Root, offset: number): V | Promise<V> {
  try {
    const pending = engine.acceptAsync(value, root);
    return pending ? pending.then(() => value, failAt(offset)) : value;
  } catch (error) {
    throw offsetInStream(error, offset);
  }
}

function failAt(offset: number): (error: unknown) => never {
  return (error) => {
    throw offsetInStream(error, offset);
  };
}

/**
 * Makes an error's offset count from the start of the stream, given where its value starts. A position in what
 * was unpacked is none in the stream, so a packed value is blamed as a whole, like one that is not valid.
 */
export function offsetInStream(error: unknown, start: number, isPacked = false): unknown {
  if (error instanceof ValidationFailedError) error.offset = start;
  else if (error instanceof MessagePackError && error.offset !== undefined) {
    setErrorPlace(error, error.path, isPacked ? start : start + error.offset);
  }
  return error;
}
