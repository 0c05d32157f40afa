// Bundlers differ in which build of class-transformer they give the user, so both stores are asked.
import { defaultMetadataStorage as commonJsStore } from 'class-transformer/cjs/storage.js';
import { defaultMetadataStorage as moduleStore } from 'class-transformer/esm5/storage.js';
import { ValidationError } from 'class-validator/esm5/validation/ValidationError.js';
import { seeingThroughProxies } from '../stand-ins';

export const transformerStores = /* @__PURE__ */ [moduleStore, commonJsStore].map(seeingThroughProxies);

export function newValidationError(): ValidationError {
  return new ValidationError();
}
