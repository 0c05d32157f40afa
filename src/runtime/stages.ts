// The chain and the stages of a generated module, from the parts that it has imported. Whatever needs another part is refused.
import { ContractError } from '../../core/errors';
import { extendsMappedContract } from '../../core/model/carried';
import { isDeclared } from '../../core/model/declarations';
import type { Resolver } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { typeName } from '../../core/model/resolve-type';
import type { Type } from '../../core/model/types';
import type { Kind } from '../../formatters/kind';
import { linkedPlan, Plan } from '../../formatters/plan';
import { AttributeResolver } from '../../resolvers/attribute-resolver';
import { builtinResolver, genericResolver } from '../../resolvers/by-kind';
import { CompositeResolver } from '../../resolvers/composite-resolver';
import { noFormatterFor } from '../../resolvers/fallback-resolver';
import type { Stages, Validator } from '../engine/engine';
import type { formatters, instancesIn } from './parts';
import { RuleGuard } from './rule-guard';

export interface Parts {
  /** The module's own name, for errors. */
  readonly file: string;
  readonly kinds?: Readonly<Record<string, () => Kind>>;
  readonly resolvers?: readonly Resolver[];
  readonly formatters?: typeof formatters;
  readonly rules?: (options: ResolvedOptions) => Validator;
  readonly instancesIn?: typeof instancesIn;
}

export function stale(what: string, file: string): ContractError {
  return new ContractError(`${what}, so ${file} is out of date. Run classpack generate`);
}

export function changed(className: string, file: string): ContractError {
  return stale(`${className} has changed, or its module does not export it`, file);
}

export function chainOf({ kinds = {}, resolvers = [] }: Pick<Parts, 'kinds' | 'resolvers'>): Resolver {
  const rowOf = (name: string): Kind | undefined => kinds[name]?.();
  return CompositeResolver.create({
    resolvers: [builtinResolver(rowOf), AttributeResolver, genericResolver(rowOf, linkedPlan), ...resolvers],
  });
}

export function stagesOf({ file, formatters, rules, instancesIn }: Parts, options: ResolvedOptions): Stages {
  const guard = rules ? undefined : new RuleGuard(file, instancesIn);
  const choose: Stages['choose'] = (type, linker) => {
    const refuse = (): never => {
      throw refusalOf(type, file);
    };
    const found = options.resolver.getFormatter(type, linker);
    // The engine asks for this plan whether or not it will use it.
    if (!found && type.kind === 'untyped')
      return new Plan({ serialize: refuse, deserialize: refuse }, { kind: 'untyped' });
    const plan = found && (Plan.is(found) ? found : formatters?.toPlan(found, typeName(type)));
    if (!plan) return refuse();
    guard?.watch(plan);
    return plan;
  };
  return { choose, checkRoot: formatters?.refuseSkipping, validator: guard ?? rules!(options) };
}

function refusalOf(type: Type, file: string): ContractError {
  if (type.kind !== 'class') {
    const name = type.kind === 'untyped' ? 'values with no type, which t.any stands for' : typeName(type);
    return new ContractError(`${file} has no formatter for ${name}. Export that type, and run classpack generate`);
  }
  // Generating again would not help a class that the library refuses too.
  return isStoredClass(type.class) ? changed(typeName(type), file) : noFormatterFor(type);
}

/** True for a class that the standard chain stores by its decorators, or by those of the class that it was mapped from. */
export function isStoredClass(value: unknown): boolean {
  return typeof value === 'function' && (isDeclared(value) || extendsMappedContract(value));
}
