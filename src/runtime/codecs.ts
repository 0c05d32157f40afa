// A generated module links its classes as any serializer does, and so has the same rules and errors. It differs in
// having only some of the formatters, and in where the code for hot types comes from.
import type { ResolvedOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { isObject } from '../../core/values';
import type { ByteInput } from '../../core/wire/input';
import { plansIn } from '../../formatters/plan';
import type { Subject } from '../../formatters/subject';
import type { Direction, Generator, Run } from '../../formatters/when-hot';
import { version } from '../../package.json';
import { Engine, type Stages } from '../engine/engine';
import { DEFAULT_SETTINGS } from '../serializer/default-settings';
import { fingerprintOf } from './fingerprint';
import { isSimple } from './simple-classes';
import { chainOf, changed, type Parts, stagesOf, stale } from './stages';

/** The printed code of one subject. */
type Code = { readonly fingerprint: string } & { readonly [D in Direction]?: (subject: Subject) => Run };

/** What a generated module says of itself. */
export interface Generated extends Parts {
  readonly version: string;
  /** The exports of the module that it was made from. */
  readonly models: object;
  readonly hasSerializer?: boolean;
  /** In place of the parts. */
  readonly wholeLibrary?: Pick<ResolvedOptions, 'resolver'> & { stagesFor(options: ResolvedOptions): Stages };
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
  const given = serializerOptionsIn(module.models);
  if (!given !== !module.hasSerializer) throw stale(`the export serializer is ${given ? 'new' : 'gone'}`, module.file);
  const resolver = module.wholeLibrary?.resolver ?? chainOf(module);
  const options: ResolvedOptions = { ...DEFAULT_SETTINGS, resolver, ...given, codegen: false };
  const stages = module.wholeLibrary?.stagesFor(options) ?? stagesOf(module, options);
  // Printed code reaches into classpack, so under another version the plain formatters do all the work.
  if (module.version !== version) return new Engine(options, stages);

  const checkRoot: Stages['checkRoot'] = (root, linker) => {
    stages.checkRoot?.(root, linker);
    for (const { subject, layout } of plansIn(root)) {
      // A simple class has passed by its signature, which takes far less time.
      const fingerprint = subject && !isSimple(layout!.contract) && fingerprintOf(subject(false), options);
      if (fingerprint && !module.code.some((code) => code.fingerprint === fingerprint))
        throw changed(layout!.contract.name, module.file);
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
