// The sources of one of Nest's mapped types, as its constructor shows them.
//
// To copy initializers, it makes an instance of each source, and filters the names of that instance twice: by which are
// set, and then by which the mapped type takes. No bundler changes that.
import { sourceOf } from '../function-source';
import { classOf, entryOf } from '../values';
import { freshInstance } from './discovery';
import { hide, spyOn } from './spy';
import type { Class } from './types';

export interface MappedSource {
  readonly source: Class;
  readonly takes: (name: string | undefined) => boolean;
}

/**
 * A class with nothing but a constructor, which just passes `this` and one or two names to a function. A bundler that
 * keeps names adds a static block.
 */
const MAPPED =
  /^class[^{(]*\{\s*(static\s*\{[^}]*\}\s*)?constructor\(\)\s*\{[^;{}]*(\{[^;{}]*)?\(this,\s*[\w$]+(,\s*[\w$]+)?\)[\s;})]*$/;

const traces = new WeakMap<Class, MappedSource[]>();

/** Goes by the class's source, since a minifier takes its name. */
export function looksMapped(owner: Class): boolean {
  return Object.getPrototypeOf(owner) === Function.prototype && MAPPED.test(sourceOf(owner));
}

/** Leaves out a source whose constructor throws when it has no arguments. */
export function sourcesOf(mapped: Class): MappedSource[] {
  const seen = [...traceOf(mapped)];
  const sources: MappedSource[] = [];
  for (let last = seen.pop(); last; last = seen.pop()) {
    sources.unshift(last);
    // Just before a source come the sources of the mapped types inside it.
    seen.length = Math.max(0, seen.length - traceOf(last.source).length);
  }
  return sources;
}

/** Every source that is met while an instance is made, at any depth. */
function traceOf(target: Class): MappedSource[] {
  return entryOf(traces, target, () => {
    const seen: MappedSource[] = [];
    const see = (_: unknown, instance: unknown, names: string[]): void =>
      onFilter(names, (__, setNames) =>
        onFilter(setNames, (takes) => seen.push({ source: classOf(Object(instance) as object) ?? Object, takes })),
      );
    spyOn(Object, 'getOwnPropertyNames', see, () => freshInstance(target));
    return seen;
  });
}

function onFilter(names: string[], see: (test: MappedSource['takes'], result: string[]) => void): void {
  hide(names, 'filter', (test: MappedSource['takes']) => {
    const result = Array.prototype.filter.call(names, test) as string[];
    see(test, result);
    return result;
  });
}
