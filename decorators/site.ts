// Legacy decorators, standard decorators and plain calls pass different arguments. This is the one place that knows.
import { ContractError } from '../core/errors';
import { propertyOfParameter } from '../core/model/class-source';
import { bindDeclaration, type Declaration, declare, type MemberAccess } from '../core/model/declarations';
import { watchMappedTypes } from '../core/model/mapped-types';
import type { Class } from '../core/model/types';
import { originalOf } from '../core/stand-ins';
import { isObject } from '../core/values';

/** Stands for `ClassDecoratorContext`, which refuses a class whose constructor is private. */
export interface ClassContext {
  readonly kind: 'class';
}

/** A decorator for a class whose instances are `T`. */
export type ClassDecoratorOf<T> = (target: Class<T>, context?: ClassContext) => void;

/** A decorator for a class. */
export type AnyClassDecorator = ClassDecoratorOf<unknown>;

/** A decorator for a field, an accessor, a method or a parameter property. */
export interface AnyMemberDecorator {
  (value: unknown, context: ClassMemberDecoratorContext): void;
  (target: Class, name: undefined, position: number): void;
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
  /** For a parameter property, the parameter's place. */
  readonly position?: number;
  /** The function, when the member is a method. */
  readonly method?: ((...args: never[]) => unknown) | undefined;
}

/** @internal Makes a decorator that works in every mode. */
export function decorator(apply: (site: Site) => void): (target: unknown, key?: unknown, position?: unknown) => void {
  return (target, key, position) => {
    watchMappedTypes();
    if (typeof position === 'number' && typeof target === 'function' && key === undefined)
      apply(parameterSite(target, position));
    else apply(isStandardContext(key) ? standardSite(target, key) : legacySite(target as object, key as Site['name']));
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
  if (site.name === undefined && site.class) return originalOf(site.class);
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

function parameterSite(target: Class, position: number): Site {
  const name = propertyOfParameter(target, position);
  if (name === undefined) {
    const cure = "Declare it as a field with its @Key, and name it in @SerializationConstructor('a', 'b')";
    throw new ContractError(`parameter ${position + 1} is not plainly assigned to one property. ${cure}`, {
      path: target.name,
    });
  }
  const type: unknown = (Reflect.getOwnMetadata('design:paramtypes', target) as unknown[] | undefined)?.[position];
  // The compiler records the type of the parameter, and not that of its property.
  if (type) Reflect.defineMetadata('design:type', type, target.prototype as object, name);
  return { declaration: declare(target), class: target, name, isStatic: false, position };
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
