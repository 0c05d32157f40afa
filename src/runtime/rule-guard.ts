import { ContractError } from '../../core/errors';
import { lineageOf } from '../../core/model/declarations';
import { reserveRuleStore, ruleStore } from '../../core/model/rule-store';
import type { Class } from '../../core/model/types';
import { classOf } from '../../core/values';
import type { Validator } from '../engine/engine';

/** Stands in for validation in a module whose classes had no rules, and refuses any class that turns out to have some. */
export class RuleGuard implements Validator {
  private readonly watched: Class[] = [];
  /** How many classes had rules when the watched ones were last found to have none. */
  private checkedAt = 0;

  constructor(
    private readonly file: string,
    /** Given where the user's code could put an instance of any class into a result. */
    private readonly instancesIn: ((value: unknown) => Iterable<object>) | undefined,
  ) {
    reserveRuleStore();
  }

  watch(target: Class): void {
    this.refuseRules(target);
    this.watched.push(target);
  }

  isNeeded(): boolean {
    const count = ruleStore()?.validationMetadatas.size ?? 0;
    if (count !== this.checkedAt) for (const target of this.watched) this.refuseRules(target);
    this.checkedAt = count;
    return count > 0 && this.instancesIn !== undefined;
  }

  check(value: unknown): undefined {
    for (const instance of this.instancesIn!(value)) this.refuseRules(classOf(instance) ?? Object);
  }

  checkAsync(value: unknown): undefined {
    this.check(value);
  }

  private refuseRules(target: Class): void {
    if (!lineageOf(target).some((owner) => ruleStore()?.validationMetadatas.has(owner))) return;
    const cure = 'Make sure that the class is exported, and run classpack generate';
    throw new ContractError(`${target.name} has validation rules, and ${this.file} has no validation. ${cure}`);
  }
}
