import { ContractError } from '../../core/errors';
import { hasRules, reserveRuleStore, ruleStore } from '../../core/model/rule-store';
import type { Class } from '../../core/model/types';
import { attempt, classOf } from '../../core/values';
import type { Layout } from '../../formatters/object/layout-types';
import { getMember, initialInstance } from '../../formatters/object/member-values';
import { objectsIn } from '../../formatters/object/same-data';
import type { Plan } from '../../formatters/plan';
import type { Validator } from '../engine/engine';

/** Stands in for validation in a module whose classes had no rules, and refuses any class that turns out to have some. */
export class RuleGuard implements Validator {
  private readonly watched: Layout[] = [];
  /** How many classes had rules when the watched ones were last found to have none. */
  private checkedAt = 0;
  /** The user's code could put an instance of any class into a result, so each result is searched. */
  private searches = false;

  constructor(
    private readonly file: string,
    private readonly instancesIn: (value: unknown) => Iterable<object> = objectsIn,
  ) {
    reserveRuleStore();
  }

  watch({ layout, mayGiveAnything }: Plan): void {
    this.searches ||= mayGiveAnything;
    if (!layout) return;
    if (ruleCount() > 0) this.checkClass(layout);
    this.watched.push(layout);
  }

  isNeeded(): boolean {
    const count = ruleCount();
    if (count !== this.checkedAt) for (const layout of this.watched) this.checkClass(layout);
    this.checkedAt = count;
    return count > 0 && this.searches;
  }

  check(value: unknown): undefined {
    for (const instance of this.instancesIn(value)) this.refuseRules(classOf(instance) ?? Object);
  }

  checkAsync(value: unknown): undefined {
    this.check(value);
  }

  /** What the constructor makes stays in a result wherever the data lacks a member. */
  private checkClass({ contract, slots }: Layout): void {
    const initial = initialInstance(contract);
    for (const target of [contract.class, classOf(initial ?? {})]) this.refuseRules(target ?? Object);
    for (const { member } of slots) this.check(attempt(() => getMember(member, initial!)));
  }

  private refuseRules(target: Class): void {
    if (!hasRules(target)) return;
    const cure = 'Import the file that declares them in the module of your classes, and run classpack generate';
    throw new ContractError(`${target.name} has validation rules, and ${this.file} has no validation. ${cure}`);
  }
}

function ruleCount(): number {
  return ruleStore()?.validationMetadatas.size ?? 0;
}
