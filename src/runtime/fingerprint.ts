// Printed code is right for a subject only if all that its emitters saw is still so. A fingerprint stands for that.
// It takes in every fact but those listed here, so that a new fact cannot be forgotten.
import type { ResolvedOptions } from '../../core/model/options';
import { isArray, isBytes, isObject, isPlainObject } from '../../core/values';
import type { Features } from '../../formatters/object/layout-types';
import { Plan } from '../../formatters/plan';
import type { Subject } from '../../formatters/subject';

/** They lead out of the subject, or change with use. */
const LEFT_OUT = new Set(['hints', 'options', 'type', 'migrations', 'takesNil', 'refusesNil']);

/** Is told of each object and function that the fingerprint covers, and of the first way that leads to it. */
export type Meet = (value: unknown, holder: unknown, key: string | number) => void;

export function fingerprintOf(subject: Subject, options: ResolvedOptions, meet?: Meet): string {
  const facts: unknown[] = [options.oldSpec, options.strict, options.preserveReferences, options.omitDefaults];
  const numbers = new Map<unknown, number>();

  function visit(value: object, holder: unknown, key: string | number): void {
    // Code reaches a shared part by one way only, so what is shared must stay so.
    if (numbers.has(value)) return void facts.push('again', numbers.get(value));
    numbers.set(value, numbers.size);
    meet?.(value, holder, key);
    facts.push(isBytes(value) ? value.join() : typeof value);
    const own = factsOf(value, key) as Record<string, unknown>;
    for (const name of Object.keys(own)) {
      const fact = own[name];
      // A minifier renames classes.
      if (fact === undefined || LEFT_OUT.has(name) || (name === 'name' && key === 'contract')) continue;
      facts.push(name);
      if (isObject(fact) || typeof fact === 'function') visit(fact, value, isArray(value) ? Number(name) : name);
      else facts.push(typeof fact, typeof fact === 'symbol' ? fact.description : fact);
    }
    facts.push('end');
  }

  visit(subject, undefined, '');
  return hashOf(facts.join('\0'));
}

export function hashOf(text: string): string {
  let [low, high] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + text.charCodeAt(i), 0x2c1b3c6d);
  }
  return [low, high].map((half) => (half >>> 0).toString(36)).join('');
}

function factsOf(value: object, key: string | number): object {
  if (key === 'features') {
    // Code calls only these. Which others a layout has depends on the rest of its module.
    const { checkNilIsSafe, passGap, passSurplus } = value as Features;
    return { checkNilIsSafe, passGap, passSurplus };
  }
  if (!Plan.is(value)) return isArray(value) || (isPlainObject(value) && key !== 'formatter') ? value : {};
  // A class or a union has code, and so a fingerprint, of its own.
  const { kind, inline, writesOneNil, children, layout, union, withoutId } = value;
  const isMap = layout && layout.contract.isMap && !layout.contract.isViewOfArray;
  return { kind, inline, writesOneNil, isMap, hasIds: !!withoutId, children: layout || union ? undefined : children };
}
