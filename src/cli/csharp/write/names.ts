// Names the exports. A type has its C# name, and gets a longer one only where two would be the same.
import { type CsType, simpleName } from '../model/program';
import { withoutArity } from '../read/syntax';
import type { Entity } from './entities';

/** Declaring one of these would be an error, or would hide a global that the output or the compiler's helpers use. */
export const RESERVED_NAMES: ReadonlySet<string> = new Set(
  `Array BigInt Boolean Date Float32Array Float64Array Function Infinity Int32Array Map NaN Number Object Promise Reflect
  Set String Symbol TypeError Uint8Array any arguments await bigint boolean break case catch class const continue debugger
  default delete do else enum eval export exports extends false finally for function globalThis if implements import in
  instanceof interface let module never new null number object package private protected public require return static
  string super switch symbol this throw true try typeof undefined unknown var void while with yield`.split(/\s+/),
);

export function exportNames(entities: readonly Entity[]): Map<Entity, string> {
  const names = new Map<Entity, string>();
  const taken = new Set<string>();
  const choices = new Map(entities.map((entity) => [entity, choicesOf(entity.type)]));
  const give = (entity: Entity, name: string): void => void taken.add(names.set(entity, name).get(entity)!);

  for (let level = 0; [...choices.values()].some((list) => level < list.length); level++) {
    const waiting = entities.filter((entity) => !names.has(entity) && choices.get(entity)![level]);
    for (const entity of waiting) {
      const name = choices.get(entity)![level]!;
      const rivals = waiting.filter((other) => other !== entity && choices.get(other)![level] === name);
      const isNested = ({ type }: Entity): boolean => type.declaration!.outerId !== undefined;
      const isLast = level === choices.get(entity)!.length - 1;
      if (!taken.has(name) && (isLast || rivals.every((rival) => isNested(rival) && !isNested(entity))))
        give(entity, name);
    }
  }
  for (const entity of entities.filter((each) => !names.has(each)))
    give(entity, freeName(choices.get(entity)![0]!, taken));
  return names;
}

export function freeName(wanted: string, taken: ReadonlySet<string>): string {
  return taken.has(wanted) ? freeName(`${wanted}_`, taken) : wanted;
}

/** `Id`, then `OrderId`, then `ShopOrderId`. */
function choicesOf(type: CsType): string[] {
  const parts = withoutArity(type.id).split('.');
  const suffix = type.args.length > 0 ? `Of${type.args.map(argumentName).join('And')}` : '';
  return parts.map((_, index) => `${parts.slice(-1 - index).join('')}${suffix}`);
}

function argumentName(type: CsType): string {
  const inner = type.args.map(argumentName).join('And');
  const rank = type.id.length > 2 ? `${type.id.length - 1}D` : '';
  const name = type.id.startsWith('[') ? `${inner}Array${rank}` : `${simpleName(type)}${inner && `Of${inner}`}`;
  return `${type.nullability === 'marked' ? 'Nullable' : ''}${name}`;
}
