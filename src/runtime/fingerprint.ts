// Printed code is right for a subject only if all that its emitters saw is still so. A fingerprint stands for that.
// It takes in every fact but those listed here, so that a new fact cannot be forgotten.
import type { ResolvedOptions } from '../../core/model/options';
import { isArray, isBytes, isObject, isPlainObject } from '../../core/values';
import { Plan } from '../../formatters/plan';
import type { Subject } from '../../formatters/subject';

/** They lead out of the subject, or change with use. */
const LEFT_OUT = new Set(['hints', 'options', 'type', 'migrations', 'takesNil', 'refusesNil']);

/** Is told of each object and function that the fingerprint covers, and of the first way that leads to it. */
export type Meet = (value: unknown, holder: unknown, key: string | number) => void;

export function fingerprintOf(subject: Subject, options: ResolvedOptions, meet?: Meet): string {
  let [low, high] = [0, 0];
  const numbers = new Map<unknown, number>();

  function add(text: string): void {
    for (let i = 0; i <= text.length; i++) {
      const code = i < text.length ? text.charCodeAt(i) : -1;
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul((high ^ (high >>> 15)) + code, 0x2c1b3c6d);
    }
  }

  function visit(value: unknown, holder: unknown, key: string | number): void {
    if (!isObject(value) && typeof value !== 'function') return add(`${typeof value} ${String(value)}`);
    // Code reaches a shared part by one way only, so what is shared must stay so.
    if (numbers.has(value)) return add(`again ${numbers.get(value)}`);
    numbers.set(value, numbers.size);
    meet?.(value, holder, key);
    add(isBytes(value) ? value.join() : typeof value);
    const facts = factsOf(value, key) as Record<string, unknown>;
    for (const name of Object.keys(facts)) {
      // A minifier renames classes.
      if (facts[name] === undefined || LEFT_OUT.has(name) || (name === 'name' && key === 'contract')) continue;
      add(name);
      visit(facts[name], value, isArray(value) ? Number(name) : name);
    }
    add('end');
  }

  add([options.oldSpec, options.strict, options.preserveReferences, options.omitDefaults].join());
  visit(subject, undefined, '');
  return [low, high].map((half) => (half >>> 0).toString(36)).join('');
}

function factsOf(value: object, key: string | number): object {
  if (!Plan.is(value)) return isArray(value) || (isPlainObject(value) && key !== 'formatter') ? value : {};
  // A class or a union has code, and so a fingerprint, of its own.
  const { kind, inline, writesOneNil, children, layout, union, withoutId } = value;
  const isMap = layout && layout.contract.isMap && !layout.contract.isViewOfArray;
  return { kind, inline, writesOneNil, isMap, hasIds: !!withoutId, children: layout || union ? undefined : children };
}
