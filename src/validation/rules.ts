// class-validator's metadata, turned into the checks of one property.
import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import { sourceOf } from '../../core/function-source';
import type { MemberAccess } from '../../core/model/declarations';
import type { Metadata, RuleStore } from '../../core/model/rule-store';
import type { Class } from '../../core/model/types';
import { attempt, collectionKind, isObject, isPlainObject } from '../../core/values';

export interface Rule {
  /** Its key in `ValidationError.constraints`. */
  readonly name: string;
  readonly metadata: Partial<Metadata>;
  readonly constraint: { readonly instance: ValidatorConstraintInterface; readonly async?: boolean };
}

/** What is asked of the value of one property, or of one item. */
export interface Checks {
  readonly rules: readonly Rule[];
  /** The rules that the `skip…Properties` options leave in force. */
  readonly unskippable: readonly Rule[];
  /** The rules of `@ValidateNested`, which hold for items too, at any depth. */
  readonly items: Checks | undefined;
  /** False when nothing inside the value can have a rule. */
  readonly isEntered: boolean;
  /** The value is just as its plan describes, so the members in it that can reach no rule need no visit. */
  readonly isPredictable?: boolean;
}

/** One property of a class. */
export interface Property extends Checks {
  readonly name: string;
  readonly access: MemberAccess | undefined;
  /** `@ValidateIf` and `@IsOptional`. If one is false, nothing in the value is checked. */
  readonly conditions: readonly Condition[];
  /** True if it has a `@ValidateIf`, which may look at any member. */
  readonly isConditional: boolean;
}

type Condition = (owner: object, value: unknown) => unknown;

/** `allowsPlain` lets `@ValidateNested` accept a plain object, which no rule can check. */
export function compileChecks(
  store: RuleStore,
  declared: readonly Metadata[],
  allowsPlain: boolean,
): Omit<Property, 'name' | 'access' | 'isEntered' | 'isPredictable'> {
  const ofType = (type: string): Metadata[] => declared.filter((metadata) => metadata.type === type);
  const rulesOfType = (type: string): Rule[] => ofType(type).flatMap((metadata) => rulesOf(store, metadata));
  const unskippable = rulesOfType('isDefined');
  const nested = ofType('nestedValidation').flatMap((metadata) => nestedRules(metadata, allowsPlain));
  return {
    conditions: ofType('conditionalValidation').map(conditionOf),
    isConditional: ofType('conditionalValidation').some((metadata) => !isOptionalRule(metadata)),
    rules: [...unskippable, ...rulesOfType('customValidation'), ...nested],
    unskippable,
    items: nested.length > 0 ? itemChecks(nested) : undefined,
  };
}

/** Asks `rules` of an item, and of the items inside it. */
export function itemChecks(rules: Rule[]): Checks {
  const checks = { rules, unskippable: [], items: undefined as Checks | undefined, isEntered: true };
  return (checks.items = checks);
}

/** A rule that class-validator has in its executor, not in its metadata. */
export function executorRule(name: string, metadata: Partial<Metadata>, validate: (value: unknown) => boolean): Rule {
  return { name, metadata, constraint: { instance: { validate } } };
}

/** Truthy, falsy, or a promise of either. */
export function verdictOf({ constraint, metadata }: Rule, args: ValidationArguments): unknown {
  const value: unknown = args.value;
  if (metadata.validateIf && !metadata.validateIf(args.object, value)) return true;
  const { instance } = constraint;
  if (!metadata.each || !collectionKind(value)) return instance.validate(value, args);
  let isValid = true;
  let promises: Promise<unknown>[] | undefined;
  for (const item of (value as unknown[]).values()) {
    const verdict = instance.validate(item, args);
    if (isPromise(verdict)) {
      // If a later item throws, nothing else will wait for this one.
      verdict.then(undefined, () => undefined);
      (promises ??= []).push(verdict);
    } else if (!verdict) isValid = false;
  }
  return promises ? Promise.all(promises).then((verdicts) => isValid && verdicts.every(Boolean)) : isValid;
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && typeof (value as Partial<Promise<unknown>>).then === 'function';
}

/** The message of a broken rule, with its tokens filled in as class-validator does it. */
export function messageOf({ metadata, constraint }: Rule, args: ValidationArguments, dismissDefault = false): string {
  const template = metadata.message || (dismissDefault ? '' : constraint.instance.defaultMessage?.(args));
  let text = (typeof template === 'function' ? template(args) : template) ?? '';
  const fill = (token: string, value: unknown): void => {
    if (!text.includes(token)) return;
    const shown = typeof value === 'symbol' ? value.description : value;
    text = text.replaceAll(token, Array.isArray(shown) ? shown.join(', ') : String(shown));
  };
  if (Array.isArray(args.constraints)) args.constraints.forEach((value, i) => fill(`$constraint${i + 1}`, value));
  if (['string', 'boolean', 'number'].includes(typeof args.value)) fill('$value', args.value);
  fill('$property', args.property);
  fill('$target', args.targetName);
  return text;
}

function conditionOf(metadata: Metadata): Condition {
  // class-validator's own test looks the property up by name, and would find a `#private` one absent.
  if (isOptionalRule(metadata)) return (_, value) => value !== undefined && value !== null;
  return metadata.constraints[0] as Condition;
}

/** The test of `@IsOptional`, minified or not: it compares `object[name]` with nil, and does nothing else. */
const PRESENCE_TEST = /^[\w$\s(),]*(=>)?[\s{]*(return)?(\s*(null|undefined|void 0|!==?|&&|[\w$]+\[[\w$]+\]))+[\s;}]*$/;

/** In class-validator 0.14.1 that rule has no name, and only its test tells it from a `@ValidateIf`. */
function isOptionalRule({ name, constraints, propertyName }: Metadata): boolean {
  if (name) return name === 'isOptional';
  const test = constraints[0] as Condition;
  const passes = (value: unknown): unknown => attempt(() => test({ [propertyName]: value }, undefined));
  return (
    PRESENCE_TEST.test(sourceOf(test)) && passes(0) === true && passes(null) === false && passes(undefined) === false
  );
}

function rulesOf(store: RuleStore, metadata: Metadata): Rule[] {
  return store.getTargetValidatorConstraints(metadata.constraintCls).map((constraint) => {
    // Each built-in rule has a stateless wrapper class of its own, which the default container finds by
    // linear search. Any other class is asked of the container every time, so `useContainer` holds.
    const isWrapper = constraint.target.name === 'CustomConstraint' && constraint.name === metadata.name;
    const { validate, defaultMessage } = (constraint.target as Class).prototype as Required<Wrapper>;
    return {
      name: constraint.name || metadata.type,
      metadata,
      constraint: isWrapper ? { instance: { validate, defaultMessage }, async: constraint.async } : constraint,
    };
  });
}

type Wrapper = { [Method in keyof ValidatorConstraintInterface]: ValidatorConstraintInterface[Method] };

function nestedRules(metadata: Metadata, allowsPlain: boolean): Rule[] {
  const { propertyName, message } = metadata;
  const isNestable = (value: unknown): boolean => value === undefined || isObject(value);
  const shape = executorRule(
    metadata.type,
    { propertyName, message, context: metadata.context as unknown },
    isNestable,
  );
  if (allowsPlain) return [shape];
  const unknown = { propertyName, message: '$property must be an instance of a class, not a plain object' };
  return [shape, executorRule('unknownValue', unknown, (value) => !isPlainObject(value))];
}
