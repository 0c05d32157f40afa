// What a user declares about a hub.
import { ContractError } from '../../../core/errors';
import type { TypeRef } from '../../../core/model/types';
import { isPlainObject } from '../../../core/values';

/** A parameter that the client streams to the server. Make one with {@link upload}. */
export interface Upload<Item extends TypeRef = TypeRef> {
  readonly upload: Item;
}

/** A method of the hub. With neither `result` nor `stream`, it returns nothing. */
export interface ServerMethod {
  /** Its parameters in order, without a `CancellationToken` or an injected service. */
  readonly args?: readonly (TypeRef | Upload)[];
  /** The `T` of a method that returns `T`, `Task<T>` or `ValueTask<T>`. */
  readonly result?: TypeRef;
  /** The `T` of a method that returns `IAsyncEnumerable<T>` or `ChannelReader<T>`. */
  readonly stream?: TypeRef;
}

/** A method that the server calls on the client. */
export interface ClientMethod {
  /** Its parameters in order, without a `CancellationToken`. */
  readonly args?: readonly TypeRef[];
  /** What the server waits for, if it does. */
  readonly result?: TypeRef;
}

/** A hub's methods, by their names on the wire. */
export interface Hub {
  readonly server?: Readonly<Record<string, ServerMethod>>;
  readonly client?: Readonly<Record<string, ClientMethod>>;
}

const PARTS = { server: ['args', 'result', 'stream'], client: ['args', 'result'] };

/**
 * Declares the methods of a hub and of its clients, with their types.
 * @throws ContractError for a declaration that no hub can have.
 */
export function defineHub<const H extends Hub>(hub: H): H {
  checkKeys(hub, Object.keys(PARTS), 'a hub');
  for (const side of ['server', 'client'] as const) {
    const seen = new Map<string, string>();
    for (const [name, method] of Object.entries<ServerMethod>(hub[side] ?? {})) {
      checkMethod(name, method, side);
      const twin = seen.get(name.toLowerCase());
      if (twin) throw new ContractError(`${twin} and ${name} are one method, since SignalR ignores case. Remove one`);
      seen.set(name.toLowerCase(), name);
    }
  }
  return hub;
}

/** A parameter of the type `IAsyncEnumerable<T>` or `ChannelReader<T>`. */
export function upload<Item extends TypeRef>(item: Item): Upload<Item> {
  return { upload: item };
}

/** @internal */
export function isUpload(parameter: TypeRef | Upload): parameter is Upload {
  return isPlainObject(parameter) && 'upload' in parameter;
}

/** @internal Gives a function that finds a method by its name in any case, as SignalR does. */
export function methodFinder<Method>(
  methods: Readonly<Record<string, Method>> = {},
  side: keyof Hub,
): (name: string) => [name: string, method: Method] {
  const byName = new Map(Object.entries(methods).map((entry) => [entry[0].toLowerCase(), entry]));
  return (name) => {
    const found = byName.get(String(name).toLowerCase());
    if (!found) throw new ContractError(`the hub has no ${side} method ${name}. Add it to defineHub`);
    return found;
  };
}

function checkMethod(name: string, method: ServerMethod, side: keyof typeof PARTS): void {
  checkKeys(method, PARTS[side], `the ${side} method ${name}`);
  const { args = [] } = method;
  if (!Array.isArray(method.args ?? [])) throw new ContractError(`the args of ${name} must be an array of types`);
  if (method.result && method.stream) throw new ContractError(`${name} has both a result and a stream. Remove one`);
  if (side === 'client' && args.some(isUpload)) {
    throw new ContractError(`the client method ${name} has an upload, which only the server can take`);
  }
}

function checkKeys(declared: unknown, allowed: readonly string[], what: string): void {
  const hint = `${what} is an object with any of ${allowed.join(', ')}`;
  if (!isPlainObject(declared)) throw new ContractError(hint);
  for (const [key, value] of Object.entries(declared)) {
    if (!allowed.includes(key)) throw new ContractError(`${hint}, and has no ${key}`);
    // Taken as left out, an import that is not ready would drop every result.
    if (value === undefined) {
      throw new ContractError(`the ${key} of ${what} is undefined. If modules import each other, write () => Class`);
    }
  }
}
