// Runs class-validator's rules on what was read. `validateSync` searches every registered class for
// each object; here each class is compiled once from the same metadata.
import type { ValidatorOptions } from 'class-validator';
import { located } from '../../core/error-path';
import type { ResolvedOptions } from '../../core/model/options';
import { reserveRuleStore, ruleStore } from '../../core/model/rule-store';
import type { Root } from '../engine/roots';
import { Plans, type Reach } from './plans';
import { type Findings, throwFailures } from './report';
import { Walk } from './walk';

/** Checks every instance in the values that one serializer reads. */
export class Validator {
  private readonly settings: ValidatorOptions;
  private plans: Plans | undefined = undefined;

  constructor(
    private readonly options: ResolvedOptions,
    private readonly reach: Reach,
  ) {
    this.settings = typeof options.validate === 'object' ? options.validate : {};
    reserveRuleStore();
  }

  /** False if the root's values surely have no rules. Small, so that it is inlined into each call. */
  isNeeded(root: Root): boolean {
    const store = ruleStore();
    return store !== undefined && store.validationMetadatas.size !== root.ruleFreeAt;
  }

  /** @throws ValidationFailedError, or ContractError on meeting an async rule. */
  check(value: unknown, root: Root): void {
    const findings = this.find(value, root);
    if (findings) throwFailures(findings, root.name, this.settings);
  }

  /** Also runs async rules. If it meets none, it acts as `check` does, so that a stream need not wait for each record. */
  checkAsync(value: unknown, root: Root): Promise<void> | undefined {
    const pending: Promise<unknown>[] = [];
    const findings = this.find(value, root, pending);
    if (!findings) return undefined;
    if (pending.length > 0) return Promise.all(pending).then(() => throwFailures(findings, root.name, this.settings));
    throwFailures(findings, root.name, this.settings);
    return undefined;
  }

  private find(value: unknown, root: Root, pending?: Promise<unknown>[]): Findings {
    const store = ruleStore()!;
    try {
      if (!this.plans?.isCurrent(store)) this.plans = new Plans(store, this.options, this.settings, this.reach);
      if (this.plans.mayHoldRules(root.type)) return new Walk(this.plans, pending).visit(value);
    } catch (error) {
      throw located(error, root.name);
    }
    root.ruleFreeAt = store.validationMetadatas.size;
    return undefined;
  }
}
