// One pass over a value. It allocates a finding only where a rule fails or has yet to answer.
import type { ValidationArguments } from 'class-validator';
import { stepTo, within } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import { isObject } from '../../core/values';
import { collectionKind, type Plan, type Plans, type Property } from './plans';
import type { Finding } from './report';
import { type Checks, messageOf, onlyRules, ownRule, type Rule } from './rules';

const NO_CHECKS = /* @__PURE__ */ onlyRules([]);

type Findings = Finding[] | undefined;

export class Walk {
  /** For each object, whether its items were held to `@ValidateNested`. */
  private seen: Map<object, boolean> | undefined;

  constructor(
    private readonly plans: Plans,
    private readonly sharesObjects: boolean,
    /** Collects the async rules. Undefined in a call that cannot wait for them. */
    private readonly pending: Promise<unknown>[] | undefined,
  ) {}

  /** `items` is what is asked of each item, if the value is a collection. */
  visit(value: unknown, items = NO_CHECKS): Findings {
    if (!isObject(value)) return undefined;
    const plan = this.plans.planOf(value);
    const { contents, asyncProperty, isWhitelisted } = plan;
    const isNested = items !== NO_CHECKS && (contents === 'items' || contents === 'entries');
    // Hooks and formatters can make cycles too, but no cycle passes through a leaf.
    if ((this.sharesObjects || !plan.isLeaf) && this.isRepeat(value, isNested)) return undefined;
    if (asyncProperty !== undefined && !this.pending) throw needsAsync(plan, asyncProperty);

    let findings = isWhitelisted ? this.whitelist(value, plan) : undefined;
    for (const property of plan.properties) {
      findings = this.inspect(findings, value, plan, property.name, undefined, property.checks, property);
    }
    if (contents === 'items') {
      let index = 0;
      for (const item of value as unknown[]) findings = this.inspect(findings, value, plan, index++, item, items);
    } else if (contents === 'entries') {
      for (const [key, item] of value as Map<unknown, unknown>) {
        findings = this.inspect(findings, value, plan, key, key, NO_CHECKS);
        findings = this.inspect(findings, value, plan, key, item, items);
      }
    } else if (contents && !isWhitelisted) {
      for (const [key, item] of otherFields(value, plan)) {
        findings = this.inspect(findings, value, plan, key, item, NO_CHECKS);
      }
    }
    return findings;
  }

  private isRepeat(value: object, isNested: boolean): boolean {
    const wasNested = (this.seen ??= new Map<object, boolean>()).get(value);
    if (wasNested || wasNested === isNested) return true;
    this.seen.set(value, isNested);
    return false;
  }

  /** Removes or refuses the fields that have no rule. */
  private whitelist(owner: object, plan: Plan): Findings {
    let findings: Findings;
    for (const [key, value] of otherFields(owner, plan)) {
      if (this.plans.settings.forbidNonWhitelisted) {
        const refusal = [
          ownRule('whitelistValidation', { message: 'property $property should not exist' }, () => false),
        ];
        findings = this.inspect(findings, owner, plan, key, value, onlyRules(refusal, refusal));
      } else {
        Reflect.deleteProperty(owner, key);
      }
    }
    return findings;
  }

  /** Checks `item`, or else `property`, and all inside it. Returns `findings` with what it found added. */
  private inspect(
    findings: Findings,
    owner: object,
    plan: Plan,
    key: unknown,
    item: unknown,
    checks: Checks,
    property?: Property,
  ): Findings {
    const { settings } = this.plans;
    try {
      const value = property ? read(owner, property) : item;
      for (const applies of checks.conditions) if (!applies(owner, value)) return findings;
      const isSkipped =
        (value === undefined || value === null) &&
        (settings.skipMissingProperties ||
          (value === null ? settings.skipNullProperties : settings.skipUndefinedProperties));

      let finding: Finding | undefined;
      for (const rule of isSkipped ? checks.unskippable : checks.rules) {
        const { validateIf, each, propertyName = key as string, constraints } = rule.metadata;
        if (validateIf && !validateIf(owner, value)) continue;
        const args = { targetName: plan.className, property: propertyName, object: owner, value, constraints };
        const verdict = verdictOf(rule, args as ValidationArguments, each);
        if (verdict === true) continue;
        finding ??= { owner, key, value, checks, broken: [] };
        this.record(finding, rule, args as ValidationArguments, verdict, plan);
        if (settings.stopAtFirstError && finding.broken.length > 0) return added(findings, finding);
      }

      const children = property?.isEntered === false ? undefined : this.visit(value, property ? checks.items : checks);
      if (children) (finding ??= { owner, key, value, checks, broken: [] }).children = children;
      return finding ? added(findings, finding) : findings;
    } catch (error) {
      throw within(error, stepTo(key));
    }
  }

  private record(finding: Finding, rule: Rule, args: ValidationArguments, verdict: unknown, plan: Plan): void {
    const settle = (isValid: unknown): void => {
      // Made at once: a validator may keep the reason for its verdict only until its next call.
      if (!isValid) finding.broken.push([rule.name, messageOf(rule, args, this.plans.settings.dismissDefaultMessages)]);
    };
    if (!isPromise(verdict)) {
      settle(verdict);
      return;
    }
    // The rejection is caught here, so that none goes unhandled when the call ends early.
    const settled = Promise.resolve(verdict)
      .then(settle)
      .catch((cause: unknown) => (finding.rejection ??= { cause }));
    if (!this.pending) throw needsAsync(plan, args.property);
    this.pending.push(settled);
  }
}

/** Truthy, falsy, or a promise of either. */
function verdictOf({ constraint }: Rule, args: ValidationArguments, each: boolean | undefined): unknown {
  const value: unknown = args.value;
  if (!each || !collectionKind(value)) return constraint.instance.validate(value, args);
  const { instance } = constraint;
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

function read(owner: object, { access, name }: Property): unknown {
  return access ? access.get(owner) : (owner as Record<string, unknown>)[name];
}

function otherFields(owner: object, { known }: Plan): [string, unknown][] {
  return Object.entries(owner).filter(([key]) => !known.has(key));
}

function added(findings: Findings, finding: Finding): Finding[] {
  (findings ??= []).push(finding);
  return findings;
}

function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && typeof (value as Partial<Promise<unknown>>).then === 'function';
}

function needsAsync({ className }: Plan, property: string): ContractError {
  return new ContractError('has an async rule. Read it with deserializeAsync', { path: className + stepTo(property) });
}
