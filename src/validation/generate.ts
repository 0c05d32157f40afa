// Code for the rules of one class. Each rule gets a call site of its own, where the engine can inline
// it and drop its arguments object. The code knows only rules that pass, and hands the rest to the walk.
import { stepTo, within } from '../../core/error-path';
import type { ResolvedOptions } from '../../core/model/options';
import { literal, Source } from '../../formatters/codegen/source';
import type { Findings } from './report';
import { type Property, type Rule, verdictOf } from './rules';

/** Checks the properties of `owner` as `walk` would, and returns `findings` with what it found added. */
export type PropertyChecker = (walk: object, findings: Findings, owner: object, classRules: object) => Findings;

/** Counts the uses of one class's rules, and has code for them once they are hot. */
export class HotChecker {
  private usesLeft: number;
  private generated: PropertyChecker | undefined = undefined;

  constructor(
    private readonly options: ResolvedOptions,
    private readonly className: string,
    private readonly properties: readonly Property[],
  ) {
    this.usesLeft = options.codegen && properties.length > 0 ? options.codegenAfter : -1;
  }

  /** Gives undefined where the walk must check the properties itself. */
  use(): PropertyChecker | undefined {
    if (this.usesLeft >= 0 && this.usesLeft-- === 0) this.generated = this.generate();
    return this.generated;
  }

  // In the code, `o` is the owner, `k` and `v` the property and its value, `i` a rule and `r` its verdict.
  private generate(): PropertyChecker | undefined {
    const source = new Source(this.options);
    const body = `return (walk, f, o, classRules) => {
let k, v, i, r;
try {
${this.properties.map((property) => emitProperty(source, this.className, property)).join('\n')}
return f;
} catch (e) { throw ${source.constant(within)}(e, ${source.constant(stepTo)}(k)); }
}`;
    return source.build(body);
  }
}

function emitProperty(source: Source, className: string, property: Property): string {
  const { name, access, conditions, rules, isEntered } = property;
  const emitVerdict = (rule: Rule): string => {
    const { each, validateIf, constraints } = rule.metadata;
    const args = `{ targetName: ${literal(className)}, property: k, object: o, value: v, constraints: ${source.constant(constraints)} }`;
    return each || validateIf
      ? `${source.constant(verdictOf)}(${source.constant(rule)}, ${args})`
      : `${source.constant(rule.constraint)}.instance.validate(v, ${args})`;
  };
  const applies = conditions.map((condition) => `if (${source.constant(condition)}(o, v)) `).join('');
  const passes = rules.map((rule) => ` && (r = ${emitVerdict(rule)} ?? false) === true && ++i`).join('');
  return `k = ${literal(name)}; v = ${access ? `${source.constant(access)}.get(o)` : `o[${literal(name)}]`};
i = 0; r = undefined;
${applies}if (!(v != null${passes}) ${isEntered ? "|| typeof v === 'object'" : ''}) f = walk.inspect(f, o, classRules, k, v, ${source.constant(property)}, i, r);`;
}
