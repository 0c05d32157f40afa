// The error for a value that needs a descriptor, with the one to add.
import { ContractError } from '../../core/errors';
import { declarationsOf, type MemberKey } from '../../core/model/declarations';
import { BUILT_IN_CLASSES } from '../../core/model/descriptors';
import { freshInstance } from '../../core/model/discovery';
import type { ResolverContext } from '../../core/model/formatter';
import {
  attempt,
  className,
  classOf,
  isArray,
  isExactly,
  isObject,
  isPlainObject,
  scalarClassOf,
} from '../../core/values';
import { extendsBuiltIn, surrogateFor, unseenState } from '../object/unseen-state';
import { planOf } from '../plan-of';

const SUGGESTION_DEPTH = 4;

/** For each error that has not yet met its member, a function that spells out the decorator for that member. */
export const awaitingMember = new WeakMap<object, (held: unknown, key: MemberKey | undefined) => void>();

export function missingType(value: unknown, resolver: ResolverContext, why = ''): ContractError {
  const name = isObject(value) ? className(value) : typeof value;
  const fault = `holds ${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}${why} but has no type. Add one`;
  const advice = new Advice(resolver);
  const error = new ContractError(`${fault}: ${advice.descriptorFor(value)}${advice.remark}`);
  awaitingMember.set(error, (held, key) => {
    awaitingMember.delete(error);
    error.reason = `${fault}: ${decoratorFor(held, key, new Advice(resolver))}`;
  });
  return error;
}

function decoratorFor(value: unknown, key: MemberKey | undefined, advice: Advice): string {
  const descriptor = advice.descriptorFor(value);
  const decorator =
    key === undefined ? withoutKey(descriptor) : `@Key(${typeof key === 'string' ? `'${key}'` : key}, ${descriptor})`;
  return decorator + advice.remark;
}

/** A `@Key` would make a contractless class a keyed one, so its members take their types in other ways. */
function withoutKey(descriptor: string): string {
  const thunk = /^(?:t\.array\()*(\(\) => [\w$]+)/.exec(descriptor)?.[1];
  const surrogate = /^t\.custom\('[^']*', (.*)\)$/.exec(descriptor)?.[1];
  if (thunk) return `@Type(${thunk})`;
  return `@MessagePackFormatter(${surrogate ?? `surrogateFormatter(${descriptor}, { to: (v) => v, from: (v) => v })`})`;
}

class Advice {
  /** What else must be done for the descriptor to work. */
  remark = '';

  constructor(private readonly resolver: ResolverContext) {}

  descriptorFor(value: unknown, depth = 0): string {
    const common = (items: Iterable<unknown>): string => {
      const all = depth < SUGGESTION_DEPTH ? [...items].slice(0, 8) : [];
      const samples = all.filter((item) => item !== null && item !== undefined);
      const descriptors = new Set(samples.map((item) => this.descriptorFor(item, depth + 1)));
      const holdsInstance = [...descriptors].some((descriptor) => descriptor.includes('() =>'));
      if (descriptors.size > 1 && holdsInstance) this.remark += ', and list its classes in the option knownTypes';
      if (descriptors.size !== 1) return 't.typeless';
      return samples.length < all.length ? `t.nullable(${[...descriptors].join()})` : [...descriptors].join();
    };
    if (isArray(value)) return `t.array(${common(value)})`;
    if (isExactly(value, Set)) return `t.set(${common(value)})`;
    if (isExactly(value, Map)) return `t.map(${common(value.keys())}, ${common(value.values())})`;
    if (isPlainObject(value)) return `t.record(${common(Object.values(value))})`;
    if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return 't.int64';
    // Some libraries give their instances a plain prototype, and name the class on each instance.
    if (isObject(value) && classOf(value) === Object) return surrogateFor(value.constructor.name);
    const builtIn = BUILT_IN_CLASSES.get(scalarClassOf(value));
    if (builtIn || !isObject(value)) return `t.${builtIn?.kind ?? 'any'}`;
    const name = className(value);
    if (name === 'ArrayBuffer' || name === 'DataView') return 't.bytes /* on a Uint8Array of it */';
    if (ArrayBuffer.isView(value)) return `t.typedArray(${name})`;
    return this.canStore(value) ? `() => ${name}` : surrogateFor(name);
  }

  private canStore(instance: object): boolean {
    const target = classOf(instance) ?? Object;
    const plan = attempt(() => planOf(target, this.resolver));
    // A class that has decorators is the user's own, and its own error will say what is wrong with it.
    if (plan ? !plan.layout?.open : declarationsOf(target).length > 0) return true;
    if (extendsBuiltIn(target) || !freshInstance(target) || unseenState(instance).length > 0) return false;
    if (!plan) this.remark = `, and give ${target.name} @MessagePackObject({ keyAsPropertyName: true })`;
    return true;
  }
}
