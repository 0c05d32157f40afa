// The peers ship typings for these files, but not beside them.
declare module 'class-transformer/cjs/storage.js' {
  export { defaultMetadataStorage } from 'class-transformer/types/storage';
}
declare module 'class-transformer/esm5/storage.js' {
  export { defaultMetadataStorage } from 'class-transformer/types/storage';
}
declare module 'class-validator/esm5/validation/ValidationError.js' {
  export { ValidationError } from 'class-validator';
}
