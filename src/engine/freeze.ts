import { ContractError } from '../../core/errors';
import { contractOf, hasContract, openContractOf } from '../../core/model/contract';
import { declarationsOf, ownDeclaration } from '../../core/model/declarations';
import { hiddenMembers, type Hints, isPrefixed } from '../../core/model/hints';
import type { Class } from '../../core/model/types';
import { NativeDate } from '../../core/stand-ins';
import {
  attempt,
  classOf,
  describeValue,
  entryOf,
  hasTag,
  isArray,
  isExactly,
  isObject,
  isPlainObject,
} from '../../core/values';
import { getMember, initialInstance } from '../../formatters/object/member-values';
import { builtInContents } from '../../formatters/object/same-data';
import { extendsBuiltIn } from '../../formatters/object/unseen-state';

const COLLECTION_MUTATORS = ['add', 'set', 'delete', 'clear'];
const DATE_MUTATORS = /* @__PURE__ */ Object.getOwnPropertyNames(NativeDate.prototype).filter((name) =>
  name.startsWith('set'),
);

/** Gives a function that freezes a value and all that was read into it. Typed arrays cannot be frozen. */
export function freezer(hints: Hints): (root: unknown) => void {
  const byClass = new WeakMap<Class, ReadContents>();
  return (root) => {
    /** Each object, with what a new instance has in its place. */
    const found = new Map<object, unknown>();
    const visit = (value: unknown, initial?: unknown): void => {
      // An object that a new instance has too is a shared default or a service, and was not read.
      if (isObject(value) && value !== initial && !ArrayBuffer.isView(value) && !found.has(value))
        found.set(value, initial);
    };
    visit(root);
    // The loop also meets what is added while it runs, so depth costs no stack.
    for (const [value, initial] of found) {
      const target = classOf(value) ?? Object;
      if (isExactly(value, Map) || isExactly(value, Set)) {
        const shared = new Set(isObject(initial) ? builtInContents(initial).flat() : []);
        value.forEach((item: unknown, key: unknown) => [item, key].forEach((each) => shared.has(each) || visit(each)));
        disable(value, COLLECTION_MUTATORS);
      } else if (isExactly(value, Date)) disable(value, DATE_MUTATORS);
      else if (isArray(value) || isPlainObject(value)) {
        for (const [name, item] of Object.entries(value)) visit(item, Reflect.get(Object(initial), name));
      } else entryOf(byClass, target, () => readContentsOf(target, hints))(value, visit);
      // Matching with a global or sticky pattern writes its lastIndex.
      if (isExactly(value, RegExp)) Object.seal(value);
      else freeze(value);
    }
  };
}

type ReadContents = (instance: object, visit: (value: unknown, initial: unknown) => void) => void;

/** A hidden member, or a field with no key, may hold a service or a cache that is shared. */
function readContentsOf(target: Class, hints: Hints): ReadContents {
  const contract = hasContract(target) && !ownDeclaration(target)?.formatter ? contractOf(target, hints) : undefined;
  const hidden = hiddenMembers(target, 'read', hints);
  const declared =
    contract?.members.filter(({ isRead }) => isRead) ?? declarationsOf(target).flatMap(({ members }) => members);
  const initial = extendsBuiltIn(target) ? undefined : initialInstance(contract ?? openContractOf(target, hints));
  const hasAccessors = declared.some(({ name }) => name in target.prototype);
  const isInstance = (value: unknown): boolean => hasTag(value, 'Object') && !isPlainObject(value);
  return (instance, visit) => {
    // Behind keyed accessors, what was read is in fields with no key. An instance there is more likely a service.
    const holdsData = (name: string): boolean => hasAccessors && !isInstance(Reflect.get(instance, name));
    const fields = Object.keys(instance).flatMap((name) => (!contract || holdsData(name) ? { name } : []));
    for (const member of [...fields, ...declared]) {
      if (!hidden.has(member.name) && !isPrefixed(target, member.name, 'read', hints))
        visit(getMember(member, instance), initial && attempt(() => getMember(member, initial)));
    }
  };
}

/** A Proxy may refuse, as MobX's arrays do. */
function freeze(value: object): void {
  try {
    Object.freeze(value);
  } catch (cause) {
    throw new ContractError(`holds ${describeValue(value)} that cannot be frozen. Read it without freeze`, { cause });
  }
}

/** `Object.freeze` does not stop these methods, so each is hidden behind one that throws. */
function disable(target: object, methods: readonly string[]): void {
  if (Object.isFrozen(target)) return;
  for (const name of methods) if (name in target) Object.defineProperty(target, name, { value: refuse });
}

function refuse(): never {
  throw new TypeError('Cannot change a frozen value');
}
