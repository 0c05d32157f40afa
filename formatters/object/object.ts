import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { emitObjectReader } from '../codegen/object-reader';
import { emitObjectWriter } from '../codegen/object-writer';
import { generate, type Source } from '../codegen/source';
import { own } from '../traits';
import type { Layout } from './layout-types';
import { objectReader } from './object-reader';
import { objectWriter } from './object-writer';

/** V8 does not optimize a function much larger than this many members make. */
const MOST_GENERATED_SLOTS = 256;

/** The formatter of one version of a class with `@MessagePackObject`. */
export function objectFormatter(layout: Layout, resolver: ResolverContext): Formatter {
  const emit = (source: Source): string =>
    `${emitObjectWriter(source, layout)}\n${emitObjectReader(source, layout)}\nreturn { serialize, deserialize };`;
  const generated = layout.written.length <= MOST_GENERATED_SLOTS ? generate(resolver, emit) : undefined;
  const formatter = generated ?? { serialize: objectWriter(layout), deserialize: objectReader(layout) };
  return own(formatter, { shape: { kind: 'object', layout } });
}
