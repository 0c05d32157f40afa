import type { Class } from '../core/model/types';
import { type AnyClassDecorator, type AnyMemberDecorator, decorator } from './site';

/**
 * Applies legacy decorators, such as class-validator's and class-transformer's, where standard
 * decorators are in force: `@Use(IsEmail(), Expose()) email`. They take effect when the class has a
 * classpack class decorator, so give a class that has no other an empty `@Use()`.
 */
export function Use(
  ...decorators: ((target: never, name: never, descriptor: never) => unknown)[]
): AnyClassDecorator & AnyMemberDecorator {
  return decorator((site) => {
    const apply = (owner: Class): void => {
      const target = (site.name === undefined || site.isStatic ? owner : owner.prototype) as object;
      const descriptor = site.name === undefined ? undefined : Object.getOwnPropertyDescriptor(target, site.name);
      // Last first, as when they are stacked.
      for (const legacy of [...decorators].reverse()) Reflect.apply(legacy, undefined, [target, site.name, descriptor]);
    };
    if (site.class) apply(site.class);
    else site.declaration.deferred.push(apply);
  });
}
