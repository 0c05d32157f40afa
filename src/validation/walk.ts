// One pass over a value. It allocates a finding only where a rule fails or has yet to answer.
import type { ValidationArguments } from 'class-validator';
import { stepTo, within } from '../../core/error-path';
import { ContractError, MOST_FAILURES } from '../../core/errors';
import { isObject } from '../../core/values';
import type { Finding, Findings } from './report';
import type { ClassRules, RuleBook } from './rule-book';
import {
  type Checks,
  executorRule,
  isPromise,
  itemChecks,
  messageOf,
  type Property,
  type Rule,
  verdictOf,
} from './rules';

const NO_CHECKS = /* @__PURE__ */ itemChecks([]);

export class Walk {
  /** For each object, whether its items were held to `@ValidateNested`. */
  private seen: Map<object, boolean> | undefined;
  private failureCount = 0;

  constructor(
    private readonly book: RuleBook,
    /** Collects the async rules. Undefined in a call that cannot wait for them. */
    private readonly pending: Promise<unknown>[] | undefined,
  ) {}

  /** `items` is what is asked of each item, if the value is a collection. */
  visit(owner: unknown, isPredictable: boolean, items = NO_CHECKS): Findings {
    if (!isObject(owner)) return undefined;
    const classRules = this.book.rulesOf(owner, isPredictable);
    const { contents, asyncProperty, isWhitelisted } = classRules;
    const isNested = items !== NO_CHECKS && (contents === 'items' || contents === 'entries');
    // Hooks and formatters can make cycles too, but no cycle passes through a leaf.
    if (
      (!classRules.isLeaf || !isPredictable || this.book.options.preserveReferences) &&
      this.isRepeat(owner, isNested)
    )
      return undefined;
    if (asyncProperty !== undefined && !this.pending) throw needsAsync(classRules, asyncProperty);

    let findings = isWhitelisted ? this.whitelist(owner, classRules) : undefined;
    const checkProperties = classRules.checker.use();
    if (checkProperties) findings = checkProperties(this, findings, owner, classRules);
    let key: unknown;
    let value: unknown;
    try {
      if (!checkProperties) {
        for (const property of classRules.properties) {
          key = property.name;
          value = property.access ? property.access.get(owner) : (owner as Record<string, unknown>)[property.name];
          if (applies(property, owner, value))
            findings = this.inspect(findings, owner, classRules, key, value, property);
        }
      }
      if (contents === 'items') {
        let index = 0;
        for (value of owner as unknown[]) {
          key = index++;
          if (isNested || isObject(value)) findings = this.inspect(findings, owner, classRules, key, value, items);
        }
      } else if (contents === 'entries') {
        for ([key, value] of owner as Map<unknown, unknown>) {
          findings = this.inspect(findings, owner, classRules, key, key, NO_CHECKS);
          findings = this.inspect(findings, owner, classRules, key, value, items);
        }
      } else if (contents && !isWhitelisted) {
        for ([key, value] of otherFields(owner, classRules))
          findings = this.inspect(findings, owner, classRules, key, value, NO_CHECKS);
      }
    } catch (error) {
      throw within(error, stepTo(key));
    }
    return findings;
  }

  /**
   * Checks one property or item and all inside it, and returns `findings` with what it found added.
   * Generated code joins in at the rule `index`, with its `verdict` if it has one.
   */
  inspect(
    findings: Findings,
    owner: object,
    classRules: ClassRules,
    key: unknown,
    value: unknown,
    checks: Checks,
    index = 0,
    verdict?: unknown,
  ): Findings {
    if (this.failureCount >= MOST_FAILURES) return findings;
    const { settings } = this.book;
    const isSkipped =
      (value === undefined || value === null) &&
      (settings.skipMissingProperties ||
        (value === null ? settings.skipNullProperties : settings.skipUndefinedProperties));
    const rules = isSkipped ? checks.unskippable : checks.rules;

    let finding: Finding | undefined;
    for (; index < rules.length; index++, verdict = undefined) {
      const rule = rules[index]!;
      const { propertyName = key as string, constraints } = rule.metadata;
      const args = {
        targetName: classRules.className,
        property: propertyName,
        object: owner,
        value,
        constraints: constraints!,
      };
      verdict ??= verdictOf(rule, args);
      if (verdict === true) continue;
      this.record((finding ??= { owner, key, value, checks, broken: [] }), rule, args, verdict, classRules);
      if (settings.stopAtFirstError && finding.broken.length > 0) return added(findings, finding);
    }

    const isPredictable = checks.isPredictable ?? classRules.isPredictable;
    const children = checks.isEntered ? this.visit(value, isPredictable, checks.items) : undefined;
    if (children) (finding ??= { owner, key, value, checks, broken: [] }).children = children;
    return finding ? added(findings, finding) : findings;
  }

  private isRepeat(value: object, isNested: boolean): boolean {
    const wasNested = (this.seen ??= new Map<object, boolean>()).get(value);
    if (wasNested || wasNested === isNested) return true;
    this.seen.set(value, isNested);
    return false;
  }

  /** Removes or refuses the fields that have no rule. */
  private whitelist(owner: object, classRules: ClassRules): Findings {
    let findings: Findings;
    for (const [key, value] of otherFields(owner, classRules)) {
      if (this.book.settings.forbidNonWhitelisted) {
        const refusal = [
          executorRule('whitelistValidation', { message: 'property $property should not exist' }, () => false),
        ];
        findings = this.inspect(findings, owner, classRules, key, value, {
          ...itemChecks(refusal),
          unskippable: refusal,
          isEntered: false,
        });
      } else {
        Reflect.deleteProperty(owner, key);
      }
    }
    return findings;
  }

  private record(
    finding: Finding,
    rule: Rule,
    args: ValidationArguments,
    verdict: unknown,
    classRules: ClassRules,
  ): void {
    const settle = (isValid: unknown): void => {
      if (isValid || this.failureCount++ >= MOST_FAILURES) return;
      // Made at once: a validator may keep the reason for its verdict only until its next call.
      finding.broken.push([rule.name, messageOf(rule, args, this.book.settings.dismissDefaultMessages)]);
    };
    if (!isPromise(verdict)) {
      settle(verdict);
      return;
    }
    // The rejection is caught here, so that none goes unhandled when the call ends early.
    const settled = Promise.resolve(verdict)
      .then(settle)
      .catch((cause: unknown) => (finding.rejection ??= { cause }));
    if (!this.pending) throw needsAsync(classRules, args.property);
    this.pending.push(settled);
  }
}

export function applies({ conditions }: Property, owner: object, value: unknown): boolean {
  return conditions.every((condition) => condition(owner, value));
}

function otherFields(owner: object, { known }: ClassRules): [string, unknown][] {
  return Object.entries(owner).filter(([key]) => !known.has(key));
}

function added(findings: Findings, finding: Finding): Finding[] {
  (findings ??= []).push(finding);
  return findings;
}

function needsAsync({ className }: ClassRules, property: string): ContractError {
  return new ContractError('has an async rule. Read it with deserializeAsync', { path: className + stepTo(property) });
}
