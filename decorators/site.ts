// Legacy decorators, standard decorators and plain calls pass different arguments. This is the one place that knows.
import { ContractError } from '../core/errors';
import { bindDeclaration, type Declaration, declare, type MemberAccess } from '../core/model/declarations';
import type { Class } from '../core/model/types';
import { isObject } from '../core/values';

/** Stands for `ClassDecoratorContext`, which refuses a class whose constructor is private. */
export interface ClassContext {
  readonly kind: 'class';
}

/** A decorator for a class whose instances are `T`. */
export type ClassDecoratorOf<T> = (target: Class<T>, context?: ClassContext) => void;

/** A decorator for a class. */
export type AnyClassDecorator = ClassDecoratorOf<unknown>;

/** A decorator for a field, an accessor or a method. */
export interface AnyMemberDecorator {
  (value: unknown, context: ClassMemberDecoratorContext): void;
  (target: object, name: string | symbol, descriptor?: PropertyDescriptor): void;
}

/** @internal What a decorator was put on. */
export interface Site {
  readonly declaration: Declaration;
  /** Unknown for a member under standard decorators. */
  readonly class?: Class;
  /** Undefined for the class itself. */
  readonly name?: string | symbol | undefined;
  readonly isStatic: boolean;
  /** For a `#private` member. */
  readonly access?: MemberAccess | undefined;
  /** The function, when the member is a method. */
  readonly method?: ((...args: never[]) => unknown) | undefined;
}

/** @internal Makes a decorator that works in every mode. */
export function decorator(apply: (site: Site) => void): (target: unknown, key?: unknown) => void {
  return (target, key) => {
    apply(isStandardContext(key) ? standardSite(target, key) : legacySite(target as object, key as Site['name']));
  };
}

function isStandardContext(argument: unknown): argument is DecoratorContext {
  return isObject(argument) && 'kind' in argument;
}

/** @internal The name of the instance member that `decoratorName` was put on. */
export function memberName(site: Site, decoratorName: string): string {
  if (site.declaration.isInUse)
    throw misplaced(site, `the class is in use already. Apply @${decoratorName} before its first use`);
  if (typeof site.name === 'string' && !site.isStatic) return site.name;
  throw misplaced(site, `@${decoratorName} belongs on an instance member with a string name`);
}

/** @internal The class that `decoratorName` was put on. */
export function decoratedClass(site: Site, decoratorName: string): Class {
  if (site.name === undefined && site.class) return site.class;
  throw misplaced(site, `@${decoratorName} belongs on a class`);
}

/** @internal */
export function misplaced(site: Site, reason: string): ContractError {
  const path = [site.class?.name, site.name?.toString()].filter(Boolean).join('.');
  return new ContractError(reason, { path });
}

function standardSite(value: unknown, context: DecoratorContext): Site {
  if (!isObject(context.metadata)) throw new ContractError('standard decorators need TypeScript 5.2 or later');
  const declaration = declare(context.metadata);
  if (context.kind === 'class') {
    bindDeclaration(value as Class, declaration);
    return { declaration, class: value as Class, isStatic: false };
  }
  return {
    declaration,
    name: context.name,
    isStatic: context.static,
    access: context.private ? (context.access as MemberAccess) : undefined,
    method: context.kind === 'method' ? (value as Site['method']) : undefined,
  };
}

function legacySite(target: object, name: Site['name']): Site {
  const isClass = typeof target === 'function';
  const owner = (isClass ? target : target.constructor) as Class;
  const value: unknown = name === undefined ? undefined : Object.getOwnPropertyDescriptor(target, name)?.value;
  return {
    declaration: declare(owner),
    class: owner,
    name,
    isStatic: isClass && name !== undefined,
    method: typeof value === 'function' ? (value as Site['method']) : undefined,
  };
}
