import type { EnumObject } from './types';

/** An enum's names and values in declared order, without the reverse entries of a numeric enum. */
export function enumMembers(values: EnumObject): [name: string, value: string | number][] {
  return Object.entries(values).filter(([name, value]) => {
    const isReverse = typeof value === 'string' && typeof values[value] === 'number' && String(values[value]) === name;
    return !isReverse && (typeof value === 'string' || typeof value === 'number');
  });
}
