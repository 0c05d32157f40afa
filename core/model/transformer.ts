// What class-transformer's decorators say about a class, as its default options read them.
import type { TransformationType, TransformFnParams, TypeMetadata } from 'class-transformer';
import { declarationsOf } from './declarations';
import { transformerStores } from './peers';
import type { Class } from './types';

export type Direction = 'write' | 'read';
export type Transform = (value: unknown, source: () => object) => unknown;

/** `TransformationType.CLASS_TO_PLAIN` and `PLAIN_TO_CLASS`, without loading the package. */
const OPERATIONS = { write: 1 as TransformationType, read: 0 as TransformationType };

/** Members that are never written, or never read: `@IgnoreMember`, `@Exclude`, and `@Expose` for groups. */
export function hiddenMembers(target: Class, direction: Direction): Set<string> {
  return new Set([
    ...declarationsOf(target).flatMap(({ ignored }) => [...ignored]),
    ...excludedMembers(target, direction),
    ...transformerStores
      .flatMap((store) => store.getExposedMetadatas(target))
      .flatMap(({ propertyName = '' }) => (exposeOptions(target, propertyName)?.groups?.length ? propertyName : [])),
  ]);
}

export function excludedMembers(target: Class, direction: Direction): string[] {
  return transformerStores.flatMap((store) => store.getExcludedProperties(target, OPERATIONS[direction]));
}

export function exposedMembers(target: Class, direction: Direction): string[] {
  return transformerStores.flatMap((store) => store.getExposedProperties(target, OPERATIONS[direction]));
}

/** True when the class itself has `@Exclude()`, so that only exposed members count. */
export function excludesAll(target: Class): boolean {
  return transformerStores.some((store) => store.getStrategy(target) === 'excludeAll');
}

/** The name given by `@Expose({ name })`. */
export function exposedName(target: Class, member: string): string | undefined {
  return exposeOptions(target, member)?.name;
}

export function typeMetadata(target: Class, member: string): TypeMetadata | undefined {
  return transformerStores.map((store) => store.findTypeMetadata(target, member)).find(Boolean);
}

/** All of a member's `@Transform` functions as one. `source` gives their `obj`, which is made only if asked for. */
export function transformOf(target: Class, member: string, direction: Direction): Transform | undefined {
  const type = OPERATIONS[direction];
  const steps = transformerStores
    .flatMap((store) => store.findTransformMetadatas(target, member, type))
    .filter(({ options }) => !options.groups?.length);
  if (steps.length === 0) return undefined;
  return (first, source) =>
    steps.reduce((value, step): unknown => {
      const parameters: TransformFnParams = {
        value,
        key: member,
        type,
        options: {},
        get obj() {
          return source();
        },
      };
      return step.transformFn(parameters);
    }, first);
}

function exposeOptions(target: Class, member: string): { name?: string; groups?: string[] } | undefined {
  return transformerStores.map((store) => store.findExposeMetadata(target, member)).find(Boolean)?.options;
}
