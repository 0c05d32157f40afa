// Validates the value at a path: all inside it, and the rules that its class declares for it.
import { located, stepTo, within } from '../../core/error-path';
import type { Class, Type } from '../../core/model/types';
import { isObject } from '../../core/values';
import type { Engine } from '../engine/engine';
import { reachOf } from '../engine/reach';
import { Plans } from '../validation/plans';
import { type Findings, throwFailures } from '../validation/report';
import { ruleStore } from '../../core/model/rule-store';
import type { Property } from '../validation/rules';
import { Walk } from '../validation/walk';
import { childOf, type PathStep, pathText } from './path';
import type { Part } from './seeker';
import { Tripwire } from './tripwire';

const known = new WeakMap<Engine, MemberRules>();

export class MemberRules {
  private constructor(private readonly plans: Plans) {}

  /** Undefined if no value of the type has anything to validate. */
  static of(engine: Engine, root: Type): MemberRules | undefined {
    const { options, formatters } = engine;
    const store = ruleStore();
    if (!store || options.validate === false) return undefined;
    if (!known.get(engine)?.plans.isCurrent(store)) {
      const settings = options.validate === true ? {} : options.validate;
      known.set(engine, new MemberRules(new Plans(store, options, settings, (type) => reachOf(type, formatters))));
    }
    const rules = known.get(engine)!;
    return rules.plans.mayHoldRules(root) ? rules : undefined;
  }

  /** Says whether a member has rules for each of its items. */
  coversItems(owner: Class, name: string): boolean {
    return hasItemRules(this.propertyOf(Object.create(owner.prototype as object) as object, name));
  }

  /**
   * Gives false if that takes the other members of a partial instance.
   * @throws ValidationFailedError
   */
  check(part: Part, path: readonly PathStep[], root: string): boolean {
    let { value, depth } = part;
    let findings: Findings;
    const place = (): string => pathText(root, path.slice(0, depth));
    try {
      let property: Property | undefined;
      // An instance that loses or refuses fields without rules is checked whole, lest one be read around that.
      while (depth < path.length && isObject(value) && !this.plans.planOf(value).isWhitelisted) {
        property = this.propertyOf(value, path[depth]!);
        if (property && (depth === path.length - 1 || hasItemRules(property))) break;
        property = undefined;
        value = childOf(value, path[depth++]!);
      }
      if (property && part.isPartial && depth === part.depth) return this.passesAlone(value as object, property);
      findings = property ? this.inspect(value as object, property) : new Walk(this.plans, undefined).visit(value);
    } catch (error) {
      throw located(error, place());
    }
    if (findings) throwFailures(findings, place(), this.plans.settings);
    return true;
  }

  /** A failure is left to a whole read too, since the error holds the instance. */
  private passesAlone(instance: object, property: Property): boolean {
    const tripwire = new Tripwire();
    const shown = tripwire.around(instance, property.name);
    return tripwire.attempt(() => this.inspect(instance, property, shown) ?? [])?.length === 0;
  }

  /** `shown` is the owner as rules see it. */
  private inspect(owner: object, property: Property, shown = owner): Findings {
    const { name, conditions } = property;
    try {
      const value = childOf(owner, name);
      if (!conditions.every((condition) => condition(shown, value))) return undefined;
      return new Walk(this.plans, undefined).inspect(undefined, shown, this.plans.planOf(owner), name, value, property);
    } catch (error) {
      throw within(error, stepTo(name));
    }
  }

  private propertyOf(owner: object, step: PathStep): Property | undefined {
    return this.plans.planOf(owner).properties.find(({ name, access }) => name === step && !access);
  }
}

function hasItemRules(property: Property | undefined): boolean {
  return property?.rules.some(({ metadata }) => metadata.each) ?? false;
}
