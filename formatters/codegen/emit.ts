import type { ResolvedOptions } from '../../core/model/options';
import type { Subject } from '../subject';
import { type Direction, hurried, type Run } from '../when-hot';
import { arrayEmitters, keyedEmitters, tupleEmitters } from './collections';
import { emitObjectReader } from './object-reader';
import { emitObjectWriter } from './object-writer';
import { type Emitters, Source } from './source';
import { unionEmitters, variantEmitters } from './union';

export function emittersOf(subject: Subject): Emitters {
  switch (subject.kind) {
    case 'array':
      return arrayEmitters(subject.element);
    case 'tuple':
      return tupleEmitters(subject.elements);
    case 'keyed':
      return keyedEmitters(subject.collection, subject.key, subject.value);
    case 'union':
      return unionEmitters(subject.cases, subject.plain);
    case 'variant':
      return variantEmitters(subject.tagKey, subject.cases, subject.plain);
    case 'object':
      return {
        // Only the plain writer omits defaults.
        serialize: subject.layout.options.omitDefaults ? undefined : (source) => emitObjectWriter(source, subject),
        deserialize: (source) => emitObjectReader(source, subject),
      };
  }
}

export function generateAtRunTime(subject: Subject, direction: Direction, options: ResolvedOptions): Run | undefined {
  const source = new Source(options);
  const body = emittersOf(subject)[direction]?.(source);
  for (const value of source.names.keys()) hurried(value, direction);
  return body === undefined ? undefined : source.build(body);
}
