import { type AnyMemberDecorator, decorator, misplaced } from './site';

/** Calls this method before each instance is written. Hooks of base classes run first. */
export function BeforeSerialize(): AnyMemberDecorator {
  return hook('beforeSerialize');
}

/** Calls this method once an instance has all its members, and before validation. Hooks of base classes run first. */
export function AfterDeserialize(): AnyMemberDecorator {
  return hook('afterDeserialize');
}

function hook(kind: 'beforeSerialize' | 'afterDeserialize'): AnyMemberDecorator {
  return decorator((site) => {
    const { name, method, declaration } = site;
    if (name === undefined || !method || site.isStatic) throw misplaced(site, 'a hook belongs on an instance method');
    // A public method is looked up on each call, so that a subclass can override it.
    if (site.access) declaration[kind].set(Symbol(), (instance) => method.call(instance));
    else declaration[kind].set(name, (instance) => (instance as Record<typeof name, () => unknown>)[name]!());
  });
}
