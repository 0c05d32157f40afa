// The build for bundlers has reflection.bundler.ts in this place.

/** Loads reflect-metadata, unless another polyfill is there, which it could break. */
export function ensureReflection(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports, no-restricted-globals -- an import has no condition
  if (!('getOwnMetadata' in Reflect)) require('reflect-metadata/lite');
}
