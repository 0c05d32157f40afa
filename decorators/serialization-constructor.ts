import { ContractError } from '../core/errors';
import type { Class } from '../core/model/types';
import { type AnyClassDecorator, type AnyMemberDecorator, type ClassContext, decorator, misplaced } from './site';

/**
 * Builds instances through the constructor (on a class) or a static factory (on that method).
 * It is given the named members, or with no names all members in key order. The rest are assigned afterwards.
 */
export function SerializationConstructor(...members: string[]): AnyClassDecorator & AnyMemberDecorator;
/** Builds instances through the constructor, which is given all members in key order. */
export function SerializationConstructor(target: Class<unknown>, context?: ClassContext): void;
/** Builds instances through this static factory, which is given all members in key order. */
export function SerializationConstructor(
  target: object,
  method: string | symbol | ClassMethodDecoratorContext,
  descriptor?: PropertyDescriptor,
): void;
export function SerializationConstructor(...args: unknown[]): (AnyClassDecorator & AnyMemberDecorator) | undefined {
  if (args.every((argument) => typeof argument === 'string')) return taking(args);
  if (Array.isArray(args[0]))
    throw new ContractError("@SerializationConstructor takes names one by one, as in ('a', 'b')");
  taking([])(args[0], args[1]);
  return undefined;
}

function taking(parameters: readonly string[]): ReturnType<typeof decorator> {
  return decorator((site) => {
    if (site.name !== undefined && !(site.isStatic && site.method)) {
      throw misplaced(site, '@SerializationConstructor belongs on a class or a static method');
    }
    if (site.declaration.factory) throw misplaced(site, 'has two @SerializationConstructor decorators. Keep one');
    site.declaration.factory = { method: site.method, parameters };
  });
}
