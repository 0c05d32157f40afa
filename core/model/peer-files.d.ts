// class-transformer's own typings for this file keep the tables private.
declare module 'class-transformer/cjs/storage.js' {
  // eslint-disable-next-line @typescript-eslint/consistent-type-imports -- an ambient module cannot import by a relative path
  export const defaultMetadataStorage: import('./store-behind').TransformerStore;
}
