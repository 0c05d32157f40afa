import { declarationsOf } from '../../core/model/declarations';
import { classOf, isExactly, isObject } from '../../core/values';

const COLLECTION_MUTATORS = ['add', 'set', 'delete', 'clear'];
const DATE_MUTATORS = /* @__PURE__ */ Object.getOwnPropertyNames(Date.prototype).filter((name) =>
  name.startsWith('set'),
);

/** Freezes a value and all that it holds. Typed arrays stay writable, since JavaScript cannot freeze them. */
export function deepFreeze(root: unknown): void {
  const seen = new Set<object>();
  const visit = (value: unknown): void => {
    if (isObject(value) && !ArrayBuffer.isView(value)) seen.add(value);
  };
  visit(root);
  // The loop also meets what is added while it runs, so depth costs no stack.
  for (const value of seen) {
    if (isExactly(value, Map) || isExactly(value, Set)) {
      value.forEach((item: unknown, key: unknown) => [item, key].forEach(visit));
      disable(value, COLLECTION_MUTATORS);
    } else if (isExactly(value, Date)) disable(value, DATE_MUTATORS);
    else contentsOf(value).forEach(visit);
    // Matching with a global or sticky pattern writes its lastIndex.
    if (isExactly(value, RegExp)) Object.seal(value);
    else Object.freeze(value);
  }
}

/** An ignored member may hold a service or a cache that is shared, so what it holds is left alone. */
function contentsOf(value: object): unknown[] {
  const target = classOf(value);
  const declarations = target && target !== Object && target !== Array ? declarationsOf(target) : [];
  if (declarations.length === 0) return Object.values(value);
  const fields = Object.entries(value).filter(([name]) => !declarations.some(({ ignored }) => ignored.has(name)));
  const members = declarations.flatMap(({ members }) => members);
  return [
    ...fields.map(([, field]): unknown => field),
    ...members.map(({ access, name }): unknown => (access ? access.get(value) : Reflect.get(value, name))),
  ];
}

/** `Object.freeze` does not stop these methods, so each is hidden behind one that throws. */
function disable(target: object, methods: readonly string[]): void {
  if (Object.isFrozen(target)) return;
  for (const name of methods) if (name in target) Object.defineProperty(target, name, { value: refuse });
}

function refuse(): never {
  throw new TypeError('Cannot change a frozen value');
}
