// Describes a value as lines of text, which can be compared across processes and copies of the library.
import { inspect, types } from 'node:util';

function leafText(value: any) {
  if (typeof value !== 'object' || value === null) return inspect(value, { breakLength: Infinity });
  const { name } = Object.getPrototypeOf(value)?.constructor ?? {};
  if (types.isDate(value)) return `${name} ${value.getTime()}`;
  if (types.isTypedArray(value) || types.isRegExp(value) || name === 'URL') return `${name} ${value}`;
  return name === 'Timestamp' ? `${name} ${value.seconds} ${value.nanoseconds}` : undefined;
}

function getterNames(value: object): string[] {
  const prototype = Object.getPrototypeOf(value);
  if (!prototype || !Object.getPrototypeOf(prototype)) return [];
  const descriptors = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  return [...descriptors.flatMap(([name, { get }]) => (get ? [name] : [])), ...getterNames(prototype)];
}

/** What a value holds, each under the step that leads to it. Getters count, since they show #private state. */
export function childrenOf(value: any): [step: any, child: unknown][] {
  if (leafText(value) !== undefined) return [];
  if (Array.isArray(value) || types.isSet(value)) return [...[...value].entries()];
  if (types.isMap(value)) return [...value];
  return [...new Set([...Object.keys(value), ...getterNames(value)])].sort().map((name) => [name, value[name]]);
}

/** One line for each part of the value, with its path. An instance's undefined member is the same as an absent one. */
export function factsOf(root: unknown, keeps: { sharing: boolean; order: boolean }) {
  const facts: string[] = [];
  const seen = new Map<unknown, string>();

  function visit(value: any, path: string) {
    const text = leafText(value) ?? (seen.has(value) ? `the object at ${seen.get(value)}` : undefined);
    const className = () => Object.getPrototypeOf(value)?.constructor.name;
    facts.push(`${path} is ${text ?? className()}`);
    if (text !== undefined) return;
    seen.set(value, path);
    const isInstance = !['Array', 'Set', 'Map', 'Object'].includes(className());
    const children = childrenOf(value)
      .filter(([, child]) => child !== undefined || !isInstance)
      .map(([step, child]) => ({ step: isInstance ? `.${step}` : `[${leafText(step)}]`, child }));
    if (!keeps.order && types.isMap(value)) children.sort((a, b) => (a.step < b.step ? -1 : 1));
    for (const { step, child } of children) visit(child, path + step);
    if (!keeps.sharing) seen.delete(value);
  }

  visit(root, '$');
  return facts;
}

/** The only rule in the models is that an instance's `level` is not negative. */
export const breaksRule = (facts: string[]) => facts.some((fact) => fact.endsWith('.level is -1'));

export function firstDifference(expected: string[], found: string[]) {
  const at = [...expected, undefined].findIndex((fact, index) => fact !== found[index]);
  return at < 0 ? undefined : `expected: ${expected[at] ?? 'nothing more'}; found: ${found[at] ?? 'nothing more'}`;
}
