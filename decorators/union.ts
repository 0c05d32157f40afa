import { declare } from '../core/model/declarations';
import { resolveClass } from '../core/model/resolve-type';
import type { Class, UnionTag } from '../core/model/types';
import { type AnyClassDecorator, type ClassDecoratorOf, decoratedClass, decorator } from './site';

/** On a base class: values of this subclass are stored as `[tag, value]` wherever the base is the declared type. */
export function Union(tag: UnionTag, subclass: Class | (() => unknown)): AnyClassDecorator {
  return decorator((site) => {
    decoratedClass(site, 'Union');
    // Class decorators run from the bottom up.
    site.declaration.unionCases.unshift([tag, subclass]);
  });
}

/** On a subclass: adds it to the union of its base, which then need not import it. */
export function UnionCase<Base extends object>(base: Class<Base>, tag: UnionTag): ClassDecoratorOf<Base> {
  return decorator((site) => declare(resolveClass(base)).unionCases.push([tag, decoratedClass(site, 'UnionCase')]));
}
