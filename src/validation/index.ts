// Runs class-validator's rules on what was read. `validateSync` searches every registered class for
// each object; here each class is compiled once from the same metadata.
import { located } from '../../core/error-path';
import type { ResolvedOptions } from '../../core/model/options';
import type { Type } from '../../core/model/types';
import { Plans, type Reach } from './plans';
import { type Findings, throwFailures } from './report';
import { ruleStore } from './rules';
import { Walk } from './walk';

/** Checks every instance in a value of the given type. `root` starts the paths in errors. */
export interface Validator {
  /** @throws ValidationFailedError, or ContractError on meeting an async rule. */
  check(value: unknown, type: Type, root: string): void;
  /** Also runs async rules. If it meets none, it acts as `check` does, so that a stream need not wait for each record. */
  checkAsync(value: unknown, type: Type, root: string): Promise<void> | undefined;
}

/** Makes the validator of one serializer. */
export function createValidator(options: ResolvedOptions, reach: Reach): Validator {
  const settings = typeof options.validate === 'object' ? options.validate : {};
  let plans: Plans | undefined;

  function find(value: unknown, type: Type, root: string, pending?: Promise<unknown>[]): Findings {
    const store = ruleStore();
    if (!store) return undefined;
    try {
      if (!plans?.isCurrent(store)) plans = new Plans(store, options, settings, reach);
      if (!plans.mayHoldRules(type)) return undefined;
      return new Walk(plans, pending).visit(value);
    } catch (error) {
      throw located(error, root);
    }
  }

  return {
    check(value, type, root) {
      const findings = find(value, type, root);
      if (findings) throwFailures(findings, root, settings);
    },
    checkAsync(value, type, root) {
      const pending: Promise<unknown>[] = [];
      const findings = find(value, type, root, pending);
      if (!findings) return undefined;
      if (pending.length > 0) return Promise.all(pending).then(() => throwFailures(findings, root, settings));
      throwFailures(findings, root, settings);
      return undefined;
    },
  };
}
