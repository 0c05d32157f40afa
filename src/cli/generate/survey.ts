// Links a module's types, to learn which parts of the library they use and what code can be generated for them.
import type { Resolver } from '../../../core/model/formatter';
import type { ResolvedOptions } from '../../../core/model/options';
import { ruleStore } from '../../../core/model/rule-store';
import type { TypeRef } from '../../../core/model/types';
import { attempt } from '../../../core/values';
import * as rows from '../../../formatters/kind-rows';
import { type Plan, plansIn } from '../../../formatters/plan';
import type { Subject, SubjectOf } from '../../../formatters/subject';
import { AttributeResolver } from '../../../resolvers/attribute-resolver';
import { BuiltinResolver } from '../../../resolvers/builtin-resolver';
import { FallbackResolver } from '../../../resolvers/fallback-resolver';
import { GenericResolver } from '../../../resolvers/generic-resolver';
import { Engine } from '../../engine/engine';
import { classes, enums, plainData, unions, versionedClasses } from '../../runtime/parts';
import { DEFAULT_OPTIONS } from '../../serializer/default-options';
import { stagesFor } from '../../serializer/stages';

/** By their names in classpack/runtime, in the order of the standard chain. */
const PARTS = { enums, unions, classes, versionedClasses, plainData };
/** So that a list of the classes, or one that may be missing, needs no export of its own. */
const USUAL_KINDS = ['array', 'nullable', 'optional'];

export interface Survey {
  readonly options: ResolvedOptions;
  readonly subjects: readonly Subject[];
  /** Undefined if the types need the whole library. */
  readonly parts: { readonly kinds: string[]; readonly resolvers: string[]; readonly hasRules: boolean } | undefined;
}

/** @throws ContractError for a mistake in one of `types`. Those of `candidates` that have one are left out. */
export function survey(types: readonly TypeRef[], candidates: readonly TypeRef[], given?: ResolvedOptions): Survey {
  const used = new Set<string>(USUAL_KINDS);
  const noting = (resolver: Resolver, name?: string): Resolver => ({
    getFormatter(type, context) {
      const formatter = resolver.getFormatter(type, context);
      if (formatter) used.add(name ?? type.kind);
      return formatter;
    },
  });
  const chain = [
    ...[BuiltinResolver, AttributeResolver, GenericResolver].map((resolver) => noting(resolver)),
    ...Object.entries(PARTS).map(([name, resolver]) => noting(resolver, name)),
    noting(FallbackResolver, 'everything'),
  ];
  const resolver: Resolver = {
    getFormatter: (type, context) =>
      chain.reduce<ReturnType<Resolver['getFormatter']>>(
        (found, each) => found ?? each.getFormatter(type, context),
        undefined,
      ),
  };

  const options = { ...DEFAULT_OPTIONS, resolver, ...given, codegen: false };
  const noticed: SubjectOf[] = [];
  const generator = { notice: (subject: SubjectOf) => noticed.push(subject), generate: () => undefined };
  const { roots } = new Engine(options, { ...stagesFor(options), generator });
  const plans = types.map((type) => roots.ofType(type).plan);
  for (const type of candidates) attempt(() => plans.push(roots.ofType(type).plan));
  // Asking for a subject may link more types, which this loop then meets too.
  const subjects: Subject[] = [];
  for (const subjectOf of noticed) attempt(() => subjects.push(subjectOf(false)));

  if (given || used.has('everything')) return { options, subjects, parts: undefined };
  const usedOf = (all: object): string[] => Object.keys(all).filter((name) => used.has(name));
  const hasRules =
    Boolean(ruleStore()?.validationMetadatas.size) || plans.flatMap((plan) => plansIn(plan)).some(mayBringRules);
  return { options, subjects, parts: { kinds: usedOf(rows).sort(), resolvers: usedOf(PARTS), hasRules } };
}

/** The user's code, or a subclass that joins a union later, may give an instance of a class that is not seen here. */
function mayBringRules({ mayGiveAnything, union, type }: Plan): boolean {
  return mayGiveAnything || (union !== undefined && type?.kind === 'class');
}
