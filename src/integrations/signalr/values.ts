// The values of a call, to bytes and back. Errors name the method: `Post.args[0].text`.
import { setErrorPlace } from '../../../core/error-path';
import { ContractError, FormatError, MessagePackError, TypeMismatchError } from '../../../core/errors';
import { typeName } from '../../../core/model/resolve-type';
import type { TypeRef } from '../../../core/model/types';
import { valuesFill } from '../../../core/wire/tokens';
import { nonNilPlan } from '../../../formatters/plan';
import type { Engine } from '../../engine/engine';
import type { Root } from '../../engine/roots';
import type { Incoming } from './protocol';

/** What came of reading. It is a promise only if an async rule applies, and never one that rejects. */
export type Reading = Outcome | Promise<Outcome>;
export type Outcome = { readonly values: unknown[] } | { readonly error: unknown };

export class HubValues {
  constructor(
    private readonly engine: Engine,
    private readonly hasUnionTags: boolean,
  ) {}

  write(value: unknown, type: TypeRef, place: string): Uint8Array {
    const { name } = this.rootOf(type, place);
    try {
      return this.engine.serialize(value, type);
    } catch (error) {
      throw movedTo(place, error, name);
    }
  }

  /** @throws ContractError for a type in which the server's values cannot be read. */
  incoming(type: TypeRef, place: string): Root {
    const root = this.rootOf(type, place);
    const { union, type: inner = root.type } = nonNilPlan(root.plan);
    if (union?.envelope && !this.hasUnionTags) {
      const cure = 'Declare it with untagged(), or if your server adds the tag, set unionTags: true';
      throw new ContractError(`SignalR sends the union ${typeName(inner)} without its tag. ${cure}`, { path: place });
    }
    return { type: root.type, plan: root.plan, name: place };
  }

  read(incoming: Incoming, roots: readonly Root[], method: string): Reading {
    try {
      const values = this.decode(incoming, roots, method);
      let pending: Promise<void> | undefined;
      for (const [index, root] of roots.entries()) {
        const accept = (): Promise<void> | undefined => this.engine.acceptAsync(values[index], root);
        pending = pending ? pending.then(accept) : accept();
      }
      return (
        pending?.then(
          () => ({ values }),
          (error: unknown) => ({ error }),
        ) ?? { values }
      );
    } catch (error) {
      return { error };
    }
  }

  private decode({ bytes, count, trailing }: Incoming, roots: readonly Root[], path: string): unknown[] {
    if (count !== roots.length) throw new TypeMismatchError(`${roots.length} arguments`, `${count}`, { path });
    let rest = bytes;
    const values = roots.map((root) => {
      const value = this.engine.decode(rest, 0, root);
      rest = rest.subarray(this.engine.decodedEnd);
      return value;
    });
    if (!valuesFill(rest, 0, rest.length, trailing)) throw new FormatError('more bytes follow the values', { path });
    return values;
  }

  private rootOf(type: TypeRef, place: string): Root {
    try {
      // The engine takes undefined for plain data, where it can only be an import that is not ready.
      return this.engine.roots.ofType(type ?? (() => type));
    } catch (error) {
      throw movedTo(place, error, '$');
    }
  }
}

function movedTo(place: string, error: unknown, rootName: string): unknown {
  const isPlaced = error instanceof MessagePackError && error.path.startsWith(rootName);
  return isPlaced ? setErrorPlace(error, place + error.path.slice(rootName.length), error.offset) : error;
}

/** Keeps messages in their order while an earlier one waits for an async rule. */
export class InOrder {
  private last: Promise<unknown> | undefined;

  deliver<T>(reading: Reading, receive: (outcome: Outcome) => T): T | Promise<T> {
    if (!this.last && !(reading instanceof Promise)) return receive(reading);
    const turn = Promise.all([reading, this.last]);
    const result = turn.then(([outcome]) => receive(outcome));
    const last = (this.last = turn.then(() => {
      if (this.last === last) this.last = undefined;
    }));
    return result;
  }
}
