// A few values do not come back the same. Two keys could so become one, and reading refuses a repeated key.
// Writing must refuse them first, or it would store bytes that never open.
import { TypeMismatchError } from '../core/errors';
import { describeValue } from '../core/values';

/** What a key other than a string comes back as, under a formatter that may change it. */
export type Rounding = (key: unknown) => unknown;

const LONE_SURROGATES = /\p{Surrogate}/gu;

export function refuseMergingKeys(keys: readonly unknown[], rounding?: Rounding): void {
  let index = 0;
  while (index < keys.length && Object.is(asRead(keys[index], rounding), keys[index])) index++;
  if (index === keys.length) return;
  const seen = new Set<unknown>();
  for (const key of keys) {
    const read = asRead(key, rounding);
    if (seen.size === seen.add(read).size) {
      throw new TypeMismatchError('keys that stay apart when stored', `two that become ${describeValue(read)}`);
    }
  }
}

function asRead(key: unknown, rounding: Rounding | undefined): unknown {
  if (typeof key !== 'string') return rounding ? rounding(key ?? null) : (key ?? null);
  // Where the runtime has it, this costs a fraction of the search.
  return (key as { isWellFormed?(): boolean }).isWellFormed?.() ? key : key.replace(LONE_SURROGATES, '\ufffd');
}
