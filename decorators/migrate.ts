import type { MigrationDeclaration } from '../core/model/declarations';
import type { Infer, TypeRef } from '../core/model/types';
import { type AnyClassDecorator, type ClassDecoratorOf, decoratedClass, decorator, misplaced } from './site';

/**
 * Reads data of version `from` as `type`, and turns it into version `from + 1`.
 * Each step's result feeds the next, and the last must give the class itself.
 */
export function Migrate<R extends TypeRef>(
  from: number,
  type: R,
  migrate: (old: Infer<R>) => object,
): AnyClassDecorator;
/** Reads data of version `from` into the class itself, by `since` and `until`, and then lets `migrate` finish it. */
export function Migrate<T extends object>(from: number, migrate: (old: T) => T): ClassDecoratorOf<T>;
export function Migrate(from: number, ...rest: unknown[]): AnyClassDecorator {
  const [type, migrate] = (rest.length === 1 ? [undefined, ...rest] : rest) as [
    TypeRef | undefined,
    MigrationDeclaration['migrate'] | undefined,
  ];
  return decorator((site) => {
    decoratedClass(site, 'Migrate');
    if (typeof migrate !== 'function' || (rest.length > 1 && !type)) {
      throw misplaced(site, `@Migrate(${from}) needs the old class, or () => Class, and a function`);
    }
    site.declaration.migrations.push({ from, type, migrate });
  });
}
