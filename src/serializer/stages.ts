import type { ResolvedOptions } from '../../core/model/options';
import { prunes } from '../../core/model/transform-options';
import type { MessagePackWriter } from '../../core/wire/writer';
import { withInternedStrings } from '../../formatters/interned-strings';
import { supplyTransforming } from '../../formatters/object/transforming';
import type { Plan } from '../../formatters/plan';
import { withReferences } from '../../formatters/references/references';
import { refuseUntaggedCase, withStrictChecks } from '../../formatters/strict';
import { withPruning } from '../../formatters/transform/pruning';
import { transforming } from '../../formatters/transform/slot';
import { ExtensionResolver } from '../../resolvers/extension-resolver';
import { hintsFor } from '../../resolvers/transformer-hints';
import { pack } from '../engine/compression';
import type { Stages } from '../engine/engine';
import { freezer } from '../engine/freeze';
import { sortKeys } from '../engine/sort-keys';
import { basicStages } from './basic-stages';

/** What the options add to the engine. One that is off adds nothing, and its code is not even loaded. */
export function stagesFor(options: ResolvedOptions): Stages {
  const when = <T>(isOn: boolean, stage: () => T): T[] => (isOn ? [stage()] : []);
  const rewrite = (writer: MessagePackWriter): void => {
    if (options.sortKeys) sortKeys(writer, options);
    if (options.compression !== 'none') pack(writer, options);
  };
  if (options.transform) supplyTransforming(options.transform, transforming);
  return {
    ...basicStages(
      options,
      when(options.extensions.length > 0, () => ExtensionResolver),
    ),
    checkUntyped: options.strict ? refuseUntaggedCase : undefined,
    wrappers: [
      ...when(prunes(options.transform), () => (plan: Plan) => withPruning(plan, options.transform!)),
      ...when(options.strict, () => withStrictChecks),
      ...when(options.internStrings, () => withInternedStrings),
      ...when(options.preserveReferences, () => withReferences),
    ],
    rewrite: options.sortKeys || options.compression !== 'none' ? rewrite : undefined,
    finish: options.freeze ? freezer(hintsFor(options)) : undefined,
  };
}
