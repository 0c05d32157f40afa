import type { Class } from './types';

/** class-transformer's `ClassTransformOptions`, spelled out so that it needs neither that package nor `any`. */
export interface TransformOptions {
  /** With `'excludeAll'`, only exposed members count. `@Expose()` or `@Exclude()` on a class overrides it. */
  readonly strategy?: 'excludeAll' | 'exposeAll' | undefined;
  /** Only exposed members count, whatever the class says. */
  readonly excludeExtraneousValues?: boolean | undefined;
  /** Turns on each `@Expose` and `@Transform` that names one of these. */
  readonly groups?: readonly string[] | undefined;
  /** What `since` and `until` of `@Expose` and `@Transform` are compared with. It is not a class's stored version. */
  readonly version?: number | undefined;
  /** Leaves out the properties whose names start with one of these. */
  readonly excludePrefixes?: readonly string[] | undefined;
  /** Turns off `@Expose` and `@Exclude` on members. `@IgnoreMember` still holds. */
  readonly ignoreDecorators?: boolean | undefined;
  /** Stands in for `@Type` on the members of classes that you cannot edit. */
  readonly targetMaps?:
    readonly { readonly target: Class; readonly properties: Readonly<Record<string, Class>> }[] | undefined;
  /** Leaves out a member, an item or an entry that leads back to an object which holds it. */
  readonly enableCircularCheck?: boolean | undefined;
  /** Reads `"2"` into a number, and the like, where nothing is lost. */
  readonly enableImplicitConversion?: boolean | undefined;
  /** With true, an exposed member that the data lacks keeps its initializer. With false, it becomes undefined. */
  readonly exposeDefaultValues?: boolean | undefined;
  /** With true, an exposed member that the data lacks becomes undefined. With false, undefined is never written or set. */
  readonly exposeUnsetFields?: boolean | undefined;
}

/** True if an exposed member that the data lacks loses its initializer. That takes an option which says so. */
export function unsetsAbsent({ exposeDefaultValues, exposeUnsetFields }: TransformOptions = {}): boolean {
  return !exposeDefaultValues && (exposeUnsetFields ?? exposeDefaultValues === false);
}

export function hasExcludedPrefix(name: string, options: TransformOptions | undefined): boolean {
  return options?.excludePrefixes?.some((prefix) => name.startsWith(prefix)) ?? false;
}

/** True if something may be left out of plain objects and collections. */
export function prunes(options: TransformOptions | undefined): boolean {
  return Boolean(options?.enableCircularCheck) || Boolean(options?.excludePrefixes?.length);
}
