// An import has no condition, so reflect-metadata is always loaded here. The order of these two lines matters.
import { reflectBefore } from './reflection-before';
import 'reflect-metadata/lite';

/** Puts back another polyfill that was there first, which reflect-metadata could break. */
export function ensureReflection(): void {
  if ('getOwnMetadata' in reflectBefore) Object.defineProperties(Reflect, reflectBefore);
}
