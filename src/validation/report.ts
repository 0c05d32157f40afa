// Turns what a walk found into class-validator's tree of errors and a flat list with paths.
import type { ValidationError, ValidatorOptions } from 'class-validator';
import { located, stepTo, within } from '../../core/error-path';
import { ValidationFailedError, type ValidationFailure } from '../../core/errors';
import { newValidationError } from '../../core/model/peers';
import { describeValue, isObject } from '../../core/values';
import type { Checks } from './rules';

/** A property or item where a rule failed or was awaited, or that leads to one. */
export interface Finding {
  readonly owner: object;
  readonly key: unknown;
  readonly value: unknown;
  readonly checks: Checks;
  readonly broken: [constraint: string, message: string][];
  children?: Finding[];
  /** What an async rule threw. */
  rejection?: { readonly cause: unknown };
}

export type Findings = Finding[] | undefined;

/** Returns if every rule that was awaited has passed. */
export function throwFailures(findings: readonly Finding[], root: string, settings: ValidatorOptions): void {
  const { target: showsTarget = true, value: showsValue = true } = settings.validationError ?? {};
  const failures: ValidationFailure[] = [];

  function toErrors(siblings: readonly Finding[], parentPath: string): ValidationError[] {
    const errors: ValidationError[] = [];
    for (const { owner, key, value, checks, broken, children = [], rejection } of siblings) {
      const path = parentPath + stepTo(key);
      if (rejection) throw within(rejection.cause, path);
      for (const [constraint, message] of broken) failures.push({ path: root + path, constraint, message });

      const error = newValidationError();
      if (showsTarget) error.target = owner;
      if (showsValue) error.value = value;
      error.property = isObject(key) ? describeValue(key) : String(key);
      error.children = toErrors(children, path);
      if (broken.length > 0) error.constraints = Object.fromEntries(broken);
      for (const { name, metadata } of checks.rules) {
        if (!metadata.context || !error.constraints?.[name]) continue;
        const contexts: Record<string, object> = (error.contexts ??= {});
        contexts[name] = { ...contexts[name], ...(metadata.context as object) };
      }
      if (broken.length + error.children.length > 0) errors.push(error);
    }
    return errors;
  }

  let errors: ValidationError[];
  try {
    errors = toErrors(findings, '');
  } catch (error) {
    throw located(error, root);
  }
  if (errors.length > 0) throw new ValidationFailedError(errors, failures);
}
