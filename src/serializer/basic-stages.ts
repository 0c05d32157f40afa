import type { Resolver } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { typeName } from '../../core/model/resolve-type';
import { generateAtRunTime } from '../../formatters/codegen/emit';
import { toPlan } from '../../formatters/plan-of';
import { refuseSkipping } from '../../formatters/unchecked';
import { CompositeResolver } from '../../resolvers/composite-resolver';
import { FallbackResolver } from '../../resolvers/fallback-resolver';
import { hintsFor } from '../../resolvers/transformer-hints';
import type { Stages } from '../engine/engine';
import { RuleValidator } from '../validation/validator';

/** What every serializer has: its chain, values with no declared type, and validation unless that is off. */
export function basicStages(options: ResolvedOptions, first: readonly Resolver[] = []): Stages {
  const chain = CompositeResolver.create({ resolvers: [...first, options.resolver, FallbackResolver] });
  return {
    choose: (type, linker) => toPlan(chain.getFormatter(type, linker)!, typeName(type)),
    checkRoot: refuseSkipping,
    generator: options.codegen
      ? { generate: (subject, direction) => generateAtRunTime(subject(true), direction, options) }
      : undefined,
    validator: options.validate === false ? undefined : new RuleValidator(options, hintsFor(options)),
  };
}
