// class-transformer does not export its store, and each of its builds has one of its own.
import type * as ClassTransformer from 'class-transformer';
import { spyOn } from './spy';

/** What each of class-transformer's decorators records for a member. */
export interface Records {
  _excludeMetadatas: ClassTransformer.ExcludeMetadata;
  _exposeMetadatas: ClassTransformer.ExposeMetadata;
  _transformMetadatas: ClassTransformer.TransformMetadata[];
  _typeMetadatas: ClassTransformer.TypeMetadata;
}

/** A table for each decorator, by class and then by member. A decorator on the class itself is under undefined. */
export type TransformerStore = {
  readonly [Table in keyof Records]: Map<unknown, Map<string | undefined, Records[Table]>>;
};

export type TransformerDecorators = Pick<typeof ClassTransformer, 'Exclude' | 'Expose' | 'Transform' | 'Type'>;

/** The store that these very decorators write to, or undefined if they do not write as expected. */
export function storeBehind(decorators: TransformerDecorators): TransformerStore | undefined {
  const store = {
    _excludeMetadatas: tableBehind(() => decorators.Exclude()),
    _exposeMetadatas: tableBehind(() => decorators.Expose()),
    _transformMetadatas: tableBehind(() => decorators.Transform(() => undefined)),
    _typeMetadatas: tableBehind(() => decorators.Type()),
  };
  return Object.values(store).every(Boolean) ? (store as TransformerStore) : undefined;
}

/** Decorates a class of no other use, and sees which Map is asked for that class and then holds its member. */
function tableBehind(decorator: () => PropertyDecorator): Map<unknown, unknown> | undefined {
  class Probe {}
  const asked: Map<unknown, unknown>[] = [];
  spyOn<Map<unknown, unknown>, boolean>(
    Map.prototype,
    'has',
    (map, key) => key === Probe && asked.push(map),
    () => decorator()(Probe.prototype, 'member'),
  );
  const table = asked.find((map) => (map.get(Probe) as Partial<Map<string, unknown>> | undefined)?.has?.('member'));
  table?.delete(Probe);
  return table;
}
