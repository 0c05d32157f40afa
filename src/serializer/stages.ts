import type { ResolvedOptions } from '../../core/model/options';
import type { MessagePackWriter } from '../../core/wire/writer';
import { withInternedStrings } from '../../formatters/interned-strings';
import { withReferences } from '../../formatters/references/references';
import { CompositeResolver } from '../../resolvers/composite-resolver';
import { ExtensionResolver } from '../../resolvers/extension-resolver';
import { pack } from '../engine/compression';
import type { Stages } from '../engine/engine';
import { deepFreeze } from '../engine/freeze';
import { sortKeys } from '../engine/sort-keys';

/** What the options add to the engine. One that is off adds nothing. */
export function stagesFor(options: ResolvedOptions): Stages {
  const when = <T>(isOn: boolean, stage: T): T[] => (isOn ? [stage] : []);
  const rewrite = (writer: MessagePackWriter): void => {
    if (options.sortKeys) sortKeys(writer, options);
    if (options.compression !== 'none') pack(writer, options);
  };
  return {
    resolver: CompositeResolver.create({
      resolvers: [...when(options.extensions.length > 0, ExtensionResolver), options.resolver],
    }),
    wrappers: [
      ...when(options.internStrings, withInternedStrings),
      ...when(options.preserveReferences, withReferences),
    ],
    rewrite: options.sortKeys || options.compression !== 'none' ? rewrite : undefined,
    finish: options.freeze ? deepFreeze : undefined,
  };
}
