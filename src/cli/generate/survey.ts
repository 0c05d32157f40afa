// Links a module's types, to learn which parts of the library they use and what code can be generated for them.
import { isDeepStrictEqual } from 'node:util';
import { contractOf } from '../../../core/model/contract';
import type { Contract } from '../../../core/model/contract-types';
import { t } from '../../../core/model/descriptors';
import type { Formatter, Resolver } from '../../../core/model/formatter';
import type { ResolvedOptions } from '../../../core/model/options';
import { ruleStore } from '../../../core/model/rule-store';
import type { TypeRef } from '../../../core/model/types';
import { attempt } from '../../../core/values';
import * as rows from '../../../formatters/kind-rows';
import { isRefinable } from '../../../formatters/object/by-initializer';
import type { Layout } from '../../../formatters/object/layout-types';
import { nonNilPlan, Plan } from '../../../formatters/plan';
import type { Subject, SubjectOf } from '../../../formatters/subject';
import { FallbackResolver } from '../../../resolvers/fallback-resolver';
import { hintsFor } from '../../../resolvers/transformer-hints';
import { Engine } from '../../engine/engine';
import * as parts from '../../runtime/parts';
import { isSimple, signatureOf, simpleResolver } from '../../runtime/simple-classes';
import { chainOf, type Parts } from '../../runtime/stages';
import { DEFAULT_OPTIONS } from '../../serializer/default-options';
import { stagesFor } from '../../serializer/stages';

/** By their names in classpack/runtime. Of two that handle a class, the first is the smaller. */
const RESOLVERS = [
  'enums',
  'classUnions',
  'typeUnions',
  'variants',
  'simpleClasses',
  'classes',
  'versionedClasses',
  'plainData',
] as const;
/** Which simple classes need each of the features that classpack/runtime has apart. */
const FEATURES: Record<string, (layout: Layout) => boolean> = {
  stringKeys: ({ contract }) => contract.isMap,
  initializers: ({ slots }) => slots.some(({ plan }) => isRefinable(nonNilPlan(plan))),
  hooks: ({ contract }) => contract.beforeSerialize.length + contract.afterDeserialize.length > 0,
  limits: ({ slots }) => slots.some(({ member }) => member.maxLength !== undefined),
};
/** So that a list of the classes, or one that may be missing, needs no export of its own. */
const USUAL_KINDS = ['array', 'nullable', 'optional'];

/** What a module imports from classpack/runtime, by name. */
export interface UsedParts {
  readonly kinds: readonly string[];
  readonly resolvers: readonly string[];
  /** What `simpleClasses` is given. */
  readonly signatures: readonly string[];
  readonly features: readonly string[];
  readonly stages: readonly string[];
}

export interface Survey {
  readonly options: ResolvedOptions;
  readonly subjects: readonly Subject[];
  /** Undefined if the types need the whole library. */
  readonly parts?: UsedParts;
}

/** @throws ContractError for a mistake in one of `types`. Those of `candidates` that have one are left out. */
export function survey(types: readonly TypeRef[], candidates: readonly TypeRef[], given?: ResolvedOptions): Survey {
  return (!given && surveyParts(types)) || link(types, candidates, { ...DEFAULT_OPTIONS, ...given });
}

function surveyParts(types: readonly TypeRef[]): Survey | undefined {
  // A value with no type is written as its class, which may be any of the built-in ones.
  const used = new Set<string>(types.includes(t.any) ? Object.keys(rows) : USUAL_KINDS);
  const signatures = new Set<string>();
  const isChecked = (contract: Contract): boolean => isAsUsual(contract) && !!signatures.add(signatureOf(contract));
  const features = { ...parts.stringKeys, ...parts.initializers, ...parts.hooks, ...parts.limits };
  const all = { ...parts, simpleClasses: simpleResolver(isChecked, features) };
  const noting = (resolver: Resolver, name: string): Resolver => ({
    getFormatter(type, context) {
      const formatter = resolver.getFormatter(type, context);
      if (formatter) used.add(name);
      return formatter;
    },
  });
  const resolvers = [...RESOLVERS.map((name) => noting(all[name], name)), noting(FallbackResolver, 'wholeLibrary')];
  const chain = chainOf({ kinds: rows as Required<Parts>['kinds'], resolvers });
  const resolver: Resolver = {
    getFormatter(type, context) {
      const formatter = chain.getFormatter(type, context)!;
      for (const name of [type.kind, ...needsOf(formatter)]) used.add(name);
      return formatter;
    },
  };

  const found = link(types, [], { ...DEFAULT_OPTIONS, resolver });
  if (used.has('wholeLibrary')) return undefined;
  const hasRules = Boolean(ruleStore()?.validationMetadatas.size);
  const usedOf = (names: readonly string[]): string[] => names.filter((name) => used.has(name));
  return {
    ...found,
    parts: {
      kinds: usedOf(Object.keys(rows)).sort(),
      resolvers: usedOf(RESOLVERS),
      signatures: [...signatures],
      features: usedOf(Object.keys(FEATURES)),
      stages: [...usedOf(['formatters']), ...(hasRules ? ['rules'] : usedOf(['instancesIn']))],
    },
  };
}

/** True if the library, which also checks the class, comes to the same contract. */
function isAsUsual(simple: Contract): boolean {
  if (simple.isShape) return true;
  const usual = attempt(() => contractOf(simple.class, hintsFor(DEFAULT_OPTIONS)));
  return isDeepStrictEqual({ ...usual, hints: simple.hints }, simple);
}

/** The parts that a formatter needs beside the resolver that gave it. */
function needsOf(formatter: Formatter): string[] {
  if (!Plan.is(formatter)) return ['formatters', 'instancesIn', ...mayAskFor(formatter)];
  const { kind, layout, mayGiveAnything } = formatter;
  // The user's code may give an instance of a class that is not seen here.
  const needs = mayGiveAnything ? ['instancesIn'] : [];
  if (!layout) return kind === 'opaque' ? [...needs, ...mayAskFor(formatter)] : needs;
  const { contract } = layout;
  if (!isSimple(contract))
    return [...needs, 'formatters', ...contract.members.flatMap(({ formatter: own }) => (own ? needsOf(own) : []))];
  return [...needs, ...Object.entries(FEATURES).flatMap(([name, isNeeded]) => (isNeeded(layout) ? name : []))];
}

/** Nothing shows which types a formatter will ask its context for. One that takes a context gets all the built-in ones. */
function mayAskFor(formatter: Formatter): string[] {
  const takesNone = formatter.serialize.length === 2 && formatter.deserialize.length === 1;
  return takesNone ? [] : [...Object.keys(rows), 'enums', 'plainData'];
}

function link(types: readonly TypeRef[], candidates: readonly TypeRef[], given: ResolvedOptions): Survey {
  const options = { ...given, codegen: false };
  const noticed: SubjectOf[] = [];
  const generator = { notice: (subject: SubjectOf) => noticed.push(subject), generate: () => undefined };
  const { roots } = new Engine(options, { ...stagesFor(options), generator });
  for (const type of types) roots.ofType(type);
  for (const type of candidates) attempt(() => roots.ofType(type));
  // Asking for a subject may link more types, which this loop then meets too.
  const subjects: Subject[] = [];
  for (const subjectOf of noticed) attempt(() => subjects.push(subjectOf(false)));
  return { options, subjects };
}
