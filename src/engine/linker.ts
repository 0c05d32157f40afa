import { ContractError } from '../../core/errors';
import type { ResolverContext } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { resolveType } from '../../core/model/resolve-type';
import type { Infer, Type, TypeRef } from '../../core/model/types';
import { Plan } from '../../formatters/plan';

/** Asks the chain for a type's plan. It must give one, or throw. */
export type Choose = (type: Type, linker: Linker) => Plan;

/** Adds an option's behaviour to a type's plan, or returns it as it is. */
export type Wrapper = (plan: Plan, type: Type, linker: Linker) => Plan;

/** One serializer's plans. Asking for a type links it and all the types that it needs. */
export class Linker implements ResolverContext {
  private readonly plans = new WeakMap<Type, Plan>();
  /** The types that the outermost request has added so far. */
  private readonly added: Type[] = [];

  constructor(
    readonly options: ResolvedOptions,
    private readonly choose: Choose,
    private readonly wrappers: readonly Wrapper[],
  ) {}

  getFormatter<R extends TypeRef>(reference: R): Plan<Infer<R>> {
    const type = resolveType(reference);
    return (this.plans.get(type) ?? this.link(type)) as Plan<Infer<R>>;
  }

  private link(type: Type): Plan {
    // The plan exists before it is filled in, so that a type can hold itself.
    const plan = new Plan({ serialize: tooEarly, deserialize: tooEarly }, { kind: 'unlinked', type });
    const first = this.added.push(type) - 1;
    this.plans.set(type, plan);
    try {
      const chosen = this.choose(type, this);
      if (chosen === plan) tooEarly();
      // A plan that was linked for another type takes its own ids.
      const takesId = chosen.takesId && !chosen.type;
      if (this.wrappers.length === 0) return Object.assign(plan, chosen, { type, takesId });
      const unwrapped = new Plan(chosen, { ...chosen, type, takesId });
      const wrapped = this.wrappers.reduce((inner, wrap) => wrap(inner, type, this), unwrapped);
      return Object.assign(plan, wrapped, { type });
    } catch (error) {
      // Whatever was linked meanwhile may hold this plan, which will now never work.
      for (const unfinished of this.added.splice(first)) this.plans.delete(unfinished);
      throw error;
    } finally {
      if (first === 0) this.added.length = 0;
    }
  }
}

function tooEarly(): never {
  throw new ContractError(
    'a resolver used the formatter of the type that it was asked for. Ask the next resolver for it',
  );
}
