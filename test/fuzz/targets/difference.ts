import { inspect } from 'node:util';

/**
 * Where two values first differ, or undefined if they do not. Unlike Node's own comparison it minds the order
 * of a Map or Set, and takes linear time on shared references.
 */
export function difference(left: unknown, right: unknown, met = new Map<object, Set<object>>()): string | undefined {
  if (Object.is(left, right)) return undefined;
  const differs = () => `: ${inspect(left, { depth: 0 })} and ${inspect(right, { depth: 0 })}`;
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return differs();
  if (Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return differs();
  if (left instanceof Uint8Array) return Buffer.compare(left, right as Uint8Array) === 0 ? undefined : differs();
  const partners = met.get(left) ?? new Set();
  if (partners.has(right)) return undefined;
  met.set(left, partners.add(right));
  const [ours, theirs] = [partsOf(left), partsOf(right)];
  for (const key of new Set([...Object.keys(ours), ...Object.keys(theirs)])) {
    // A float32 member may be read from a float64, and is rounded when it is written.
    if (key === 'single' && Math.fround(ours[key]) === theirs[key]) continue;
    const inside = difference(ours[key], theirs[key], met);
    if (inside) return `.${key}${inside}`;
  }
  return undefined;
}

function partsOf(value: object): object {
  if (value instanceof Map || value instanceof Set) return [...value];
  if (value instanceof Date) return [value.getTime()];
  return value instanceof RegExp || value instanceof URL ? [String(value)] : value;
}
