// Runs class-validator's rules on what was read. `validateSync` searches every registered class for
// each object; here each class is compiled once from the same metadata.
import type { ValidatorOptions } from 'class-validator';
import { located } from '../../core/error-path';
import type { Hints } from '../../core/model/hints';
import type { ResolvedOptions } from '../../core/model/options';
import { reserveRuleStore, ruleStore } from '../../core/model/rule-store';
import type { Validator } from '../engine/engine';
import type { Root } from '../engine/roots';
import { type Findings, throwFailures } from './report';
import { RuleBook } from './rule-book';
import { Walk } from './walk';

/** Checks every instance in the values that one serializer reads. */
export class RuleValidator implements Validator {
  private readonly settings: ValidatorOptions;
  private book: RuleBook | undefined = undefined;

  constructor(
    private readonly options: ResolvedOptions,
    private readonly hints: Hints,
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

  /** Gives undefined if no value of the root has anything to validate. */
  bookFor(root: Root): RuleBook | undefined {
    const store = ruleStore();
    if (!store) return undefined;
    if (!this.book?.isCurrent(store)) this.book = new RuleBook(store, this.options, this.settings, this.hints);
    if (this.book.reachOf(root.plan).isEntered) return this.book;
    root.ruleFreeAt = store.validationMetadatas.size;
    return undefined;
  }

  private find(value: unknown, root: Root, pending?: Promise<unknown>[]): Findings {
    try {
      const book = this.bookFor(root);
      return book && new Walk(book, pending).visit(value, book.reachOf(root.plan).isPredictable);
    } catch (error) {
      throw located(error, root.name);
    }
  }
}
