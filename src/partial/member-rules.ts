// Validates the value at a path: all inside it, and the rules that its class declares for it.
import { located, stepTo, within } from '../../core/error-path';
import type { Class } from '../../core/model/types';
import { attempt, className, isObject } from '../../core/values';
import { type Findings, throwFailures } from '../validation/report';
import type { RuleBook } from '../validation/rule-book';
import { type Property, type Rule, verdictOf } from '../validation/rules';
import { applies, Walk } from '../validation/walk';
import { childOf, type PathStep, pathText } from './path';
import type { Part } from './seeker';

export class MemberRules {
  constructor(private readonly book: RuleBook) {}

  /** What must be read whole for a member's rules: the instance for a `@ValidateIf`, the member for rules on each item. */
  needsWhole(owner: Class, name: string): 'instance' | 'member' | undefined {
    const property = this.propertyOf(Object.create(owner.prototype as object) as object, name);
    return property?.isConditional ? 'instance' : property && hasItemRules(property) ? 'member' : undefined;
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
      while (depth < path.length && isObject(value) && !this.book.rulesOf(value, false).isWhitelisted) {
        property = this.propertyOf(value, path[depth]!);
        if (property && !applies(property, value, childOf(value, path[depth]!))) return true;
        if (property && (depth === path.length - 1 || hasItemRules(property))) break;
        property = undefined;
        value = childOf(value, path[depth++]!);
      }
      const isPartial = part.isPartial && depth === part.depth;
      if (property && isPartial && !passesAlone(value as object, property)) return false;
      findings = property
        ? this.inspect(value as object, property, isPartial ? property.rules.length : 0)
        : new Walk(this.book, undefined).visit(value, false);
      // A failure is left to a whole read, since the error holds the instance.
      if (findings && property && isPartial) return false;
    } catch (error) {
      throw located(error, place());
    }
    if (findings) throwFailures(findings, place(), this.book.settings);
    return true;
  }

  private inspect(owner: object, property: Property, firstRule: number): Findings {
    const { name } = property;
    try {
      const classRules = this.book.rulesOf(owner, false);
      return new Walk(this.book, undefined).inspect(
        undefined,
        owner,
        classRules,
        name,
        childOf(owner, name),
        property,
        firstRule,
      );
    } catch (error) {
      throw within(error, stepTo(name));
    }
  }

  private propertyOf(owner: object, step: PathStep): Property | undefined {
    return this.book.rulesOf(owner, false).properties.find(({ name, access }) => name === step && !access);
  }
}

/** True if the member's rules pass without looking at the instance, whose other members were not read. */
function passesAlone(instance: object, { name, rules }: Property): boolean {
  let hasLooked = false;
  const passes = (rule: Rule): boolean =>
    !rule.constraint.async &&
    verdictOf(rule, {
      targetName: className(instance),
      property: name,
      value: childOf(instance, name),
      constraints: rule.metadata.constraints!,
      get object(): never {
        hasLooked = true;
        throw new Error('only a part of the value was read');
      },
    }) === true;
  return attempt(() => rules.every(passes)) === true && !hasLooked;
}

function hasItemRules({ rules }: Property): boolean {
  return rules.some(({ metadata }) => metadata.each);
}
