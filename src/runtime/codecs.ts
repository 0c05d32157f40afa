// A generated module links its classes as any serializer does, and so has the same rules and errors. It differs in
// having only some of the formatters, and in where the code for hot types comes from.
import { ContractError } from '../../core/errors';
import { lineageOf } from '../../core/model/declarations';
import type { Resolver } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { typeName } from '../../core/model/resolve-type';
import { ruleStore } from '../../core/model/rule-store';
import type { TypeRef } from '../../core/model/types';
import { isObject } from '../../core/values';
import type { ByteInput } from '../../core/wire/input';
import type { Kind } from '../../formatters/kind';
import { Plan, plansIn } from '../../formatters/plan';
import type { Subject } from '../../formatters/subject';
import type { Direction, Generator, Run } from '../../formatters/when-hot';
import { version } from '../../package.json';
import { AttributeResolver } from '../../resolvers/attribute-resolver';
import { builtinResolver, genericResolver } from '../../resolvers/by-kind';
import { CompositeResolver } from '../../resolvers/composite-resolver';
import { Engine, type Stages, type Validator } from '../engine/engine';
import { DEFAULT_SETTINGS } from '../serializer/default-settings';
import { fingerprintOf } from './fingerprint';

/** The printed code of one subject. */
type Code = { readonly fingerprint: string } & { readonly [D in Direction]?: (subject: Subject) => Run };

/** What a generated module says of itself. */
export interface Generated {
  readonly version: string;
  readonly file: string;
  /** The exports of the module that it was made from. */
  readonly models: object;
  readonly hasSerializer?: boolean;
  readonly kinds?: Readonly<Record<string, () => Kind>>;
  readonly resolvers?: readonly Resolver[];
  readonly rules?: (options: ResolvedOptions) => Validator;
  /** In place of the last three. */
  readonly wholeLibrary?: { readonly resolver: Resolver; stagesFor(options: ResolvedOptions): Stages };
  readonly code: readonly Code[];
}

export interface Codecs {
  readonly serialize: (value: unknown, type?: TypeRef) => Uint8Array;
  readonly deserialize: (bytes: ByteInput, type?: TypeRef) => unknown;
  readonly deserializeAsync: (bytes: ByteInput, type?: TypeRef) => Promise<unknown>;
}

export function createCodecs(module: Generated): Codecs {
  let made: Engine | undefined;
  const engine = (): Engine => (made ??= engineOf(module));
  return {
    serialize: (value, type) => engine().serialize(value, type),
    deserialize: (bytes, type) => engine().deserialize(bytes, type),
    deserializeAsync: async (bytes, type) => engine().deserializeAsync(bytes, type),
  };
}

function engineOf(module: Generated): Engine {
  const stale = (what: string): ContractError =>
    new ContractError(`${what}, so ${module.file} is out of date. Run classpack generate`);
  const given = serializerOptionsIn(module.models);
  if (!given !== !module.hasSerializer) throw stale(`the export serializer is ${given ? 'new' : 'gone'}`);
  const options: ResolvedOptions = {
    ...DEFAULT_SETTINGS,
    resolver: module.wholeLibrary?.resolver ?? chainOf(module),
    ...given,
    codegen: false,
  };
  const stages = module.wholeLibrary?.stagesFor(options) ?? {
    resolver: options.resolver,
    validator: module.rules?.(options) ?? refusingRules(stale),
  };
  // Printed code reaches into classpack, so under another version the plain formatters do all the work.
  if (module.version !== version) return new Engine(options, stages);

  const checkRoot = (root: Plan): void => {
    for (const { subject, layout } of plansIn(root)) {
      const fingerprint = subject && fingerprintOf(subject(false), options);
      if (fingerprint && !module.code.some((code) => code.fingerprint === fingerprint))
        throw stale(`${layout!.contract.name} has changed, or its module does not export it`);
    }
  };
  return new Engine(options, { ...stages, checkRoot, generator: printedCode(module, options) });
}

/** An ES module may see a CommonJS module's exports only under `default`. */
export function serializerOptionsIn(models: object): ResolvedOptions | undefined {
  const holders: unknown[] = [models, Reflect.get(models, 'default')];
  const found = holders.filter(isObject).map((holder): unknown => Reflect.get(holder, 'serializer'));
  const serializer = found.filter(isObject).find((each) => 'deserializeMany' in each);
  return (serializer as { options: ResolvedOptions } | undefined)?.options;
}

function chainOf({ kinds = {}, resolvers = [], file }: Generated): Resolver {
  const rowOf = (name: string): Kind | undefined => kinds[name]?.();
  const missing: Resolver = {
    getFormatter(type) {
      const refuse = (): never => {
        const name = type.kind === 'untyped' ? 'values with no type, which t.any stands for' : typeName(type);
        throw new ContractError(`${file} has no formatter for ${name}. Export that type, and run classpack generate`);
      };
      // The engine asks for this plan whether or not it will use it.
      return type.kind === 'untyped'
        ? new Plan({ serialize: refuse, deserialize: refuse }, { kind: 'untyped' })
        : refuse();
    },
  };
  return CompositeResolver.create({
    resolvers: [builtinResolver(rowOf), AttributeResolver, genericResolver(rowOf), ...resolvers, missing],
  });
}

/** Stands in for validation in a module whose classes had no rules. */
function refusingRules(stale: (what: string) => ContractError): Validator {
  const isNeeded: Validator['isNeeded'] = (root) => {
    const all = ruleStore()?.validationMetadatas;
    if (!all || all.size === root.ruleFreeAt) return false;
    const ruled = plansIn(root.plan).find(
      ({ layout }) => layout && lineageOf(layout.contract.class).some((owner) => all.has(owner)),
    );
    if (ruled) throw stale(`${ruled.layout!.contract.name} has validation rules now`);
    root.ruleFreeAt = all.size;
    return false;
  };
  return { isNeeded, check: () => undefined, checkAsync: () => undefined };
}

function printedCode(module: Generated, options: ResolvedOptions): Generator {
  const unused = { serialize: new Set(module.code), deserialize: new Set(module.code) };
  return {
    generate(subjectOf, direction) {
      const subject = subjectOf(false);
      const fingerprint = fingerprintOf(subject, options);
      const fitting = module.code.filter((code) => code.fingerprint === fingerprint);
      // Types of one shape each have a copy of the code, since V8 tunes a function to the values that it has seen.
      const code = fitting.find((each) => unused[direction].delete(each)) ?? fitting[0];
      return code?.[direction]?.(subject);
    },
  };
}
