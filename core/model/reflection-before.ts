/** `Reflect` as it was before reflection.bundler.ts imported reflect-metadata. */
export const reflectBefore = Object.getOwnPropertyDescriptors(Reflect);
