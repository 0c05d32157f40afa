// Links a module's types, to learn which parts of the library they use and what code can be generated for them.
import { isDeepStrictEqual } from 'node:util';
import { contractOf } from '../../../core/model/contract';
import type { Contract } from '../../../core/model/contract-types';
import type { Formatter, Resolver } from '../../../core/model/formatter';
import type { ResolvedOptions } from '../../../core/model/options';
import { ruleStore } from '../../../core/model/rule-store';
import type { TypeRef } from '../../../core/model/types';
import { attempt } from '../../../core/values';
import * as rows from '../../../formatters/kind-rows';
import { isRefinable } from '../../../formatters/object/by-initializer';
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
  const used = new Set<string>(USUAL_KINDS);
  const signatures = new Set<string>();
  const isChecked = (contract: Contract): boolean => isAsUsual(contract) && !!signatures.add(signatureOf(contract));
  const all = { ...parts, simpleClasses: simpleResolver(isChecked, { ...parts.stringKeys, ...parts.initializers }) };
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
  if (ruleStore()?.validationMetadatas.size) used.add('rules');
  const usedOf = (names: readonly string[]): string[] => names.filter((name) => used.has(name));
  return {
    ...found,
    parts: {
      kinds: usedOf(Object.keys(rows)).sort(),
      resolvers: usedOf(RESOLVERS),
      signatures: [...signatures],
      features: usedOf(['stringKeys', 'initializers']),
      stages: usedOf(['formatters', 'rules']),
    },
  };
}

/** True if the library, which also checks the class, comes to the same contract. */
function isAsUsual(simple: Contract): boolean {
  const usual = attempt(() => contractOf(simple.class, hintsFor(DEFAULT_OPTIONS)));
  return isDeepStrictEqual({ ...usual, hints: simple.hints }, simple);
}

/** The parts that a formatter needs beside the resolver that gave it. */
function needsOf(formatter: Formatter): string[] {
  if (!Plan.is(formatter)) return ['formatters', 'rules', ...mayAskFor(formatter)];
  const { kind, layout, mayGiveAnything } = formatter;
  // The user's code may give an instance of a class that is not seen here.
  const needs = mayGiveAnything ? ['rules'] : [];
  if (!layout) return kind === 'opaque' ? [...needs, ...mayAskFor(formatter)] : needs;
  const { contract, slots } = layout;
  if (!isSimple(contract))
    return [...needs, 'formatters', ...contract.members.flatMap(({ formatter: own }) => (own ? needsOf(own) : []))];
  if (contract.isMap) needs.push('stringKeys');
  if (slots.some(({ plan }) => isRefinable(nonNilPlan(plan)))) needs.push('initializers');
  return needs;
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
