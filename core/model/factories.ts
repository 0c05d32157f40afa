import { constructorOf } from '../stand-ins';
import type { Factory } from './contract-types';
import { type FactoryDeclaration, lineageOf, ownDeclaration } from './declarations';
import type { Class } from './types';

/** A subclass inherits a serialization constructor, as it does the constructor. A static factory gets it as `this`. */
export function factoryOf(target: Class): Factory | undefined {
  const owner = lineageOf(target).findLast((candidate) => declaredFactory(candidate));
  if (!owner) return undefined;
  const { method, parameters } = declaredFactory(owner)!;
  return {
    parameters,
    arity: method ? method.length : target.length || owner.length,
    isDecorated: ownDeclaration(owner)?.factory !== undefined,
    isDeclared: parameters.length > 0 && owner === target,
    create: (members): unknown =>
      method ? method.apply(target, members as never[]) : Reflect.construct(constructorOf(target), members),
  };
}

/** Parameter properties with keys make the constructor the factory. A parameter with no key has an empty name. */
function declaredFactory(target: Class): FactoryDeclaration | undefined {
  const { factory, parameters = [] } = ownDeclaration(target) ?? {};
  const isBare = !factory || (!factory.method && factory.parameters.length === 0);
  return isBare && parameters.length > 0
    ? { method: undefined, parameters: Array.from(parameters, (name = '') => name) }
    : factory;
}

/** Calls the constructor with one object, which has the members that the data has. */
export function propsFactory(target: Class, parameters: readonly string[]): Factory {
  const propsOf = (members: unknown[]): object =>
    Object.fromEntries(
      parameters.flatMap((name, index) => (members[index] === undefined ? [] : [[name, members[index]]])),
    );
  return {
    parameters,
    arity: 0,
    isDecorated: false,
    isDeclared: false,
    create: (members): unknown => Reflect.construct(constructorOf(target), [propsOf(members)]),
  };
}
