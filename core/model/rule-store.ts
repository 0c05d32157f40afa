// class-validator keeps its rules on the global object. Loading the package to ask for them would take 150 ms.
import type { MetadataStorage } from 'class-validator';
import { lineageOf } from './declarations';
import type { Class } from './types';

export type Metadata = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

/** class-validator's `MetadataStorage`, with its private fields. */
export interface RuleStore extends Pick<MetadataStorage, keyof MetadataStorage> {
  readonly validationMetadatas: Map<unknown, Metadata[]>;
  readonly constraintMetadatas: Map<unknown, unknown>;
}

/** Undefined until a rule is declared. */
export function ruleStore(): RuleStore | undefined {
  return (globalThis as { classValidatorMetadataStorage?: RuleStore }).classValidatorMetadataStorage;
}

/** Makes the empty place that class-validator will fill. V8 searches for an absent global anew on every read. */
export function reserveRuleStore(): void {
  if (ruleStore()) return;
  Reflect.defineProperty(globalThis, 'classValidatorMetadataStorage', {
    value: undefined,
    writable: true,
    configurable: true,
  });
}

/** True if the class or one of its bases has a rule. */
export function hasRules(target: Class): boolean {
  return lineageOf(target).some((owner) => ruleStore()?.validationMetadatas.has(owner));
}

/** The properties of the class and its bases that have a rule. */
export function validatedMembers(target: Class): string[] {
  return lineageOf(target)
    .flatMap((owner) => ruleStore()?.validationMetadatas.get(owner) ?? [])
    .map(({ propertyName }): unknown => propertyName)
    .filter((name) => typeof name === 'string');
}
