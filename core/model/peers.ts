/* eslint-disable @typescript-eslint/no-require-imports, no-restricted-globals -- an import would load them at once */
// The peers, as Node gives them to their users. The build for bundlers has peers.bundler.ts in this place.
import type * as ClassTransformer from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import type * as ClassValidator from 'class-validator';
import { storeBehind, type TransformerStore } from './store-behind';

/** The stores that an import of class-transformer from here may write to. Undefined if they cannot be found. */
export function findTransformerStores(): TransformerStore[] | undefined {
  // Only a runtime's own loader lists a module's children. It always picks this build, so the index can stay unloaded.
  if (typeof module === 'object' && Array.isArray(module.children)) return [defaultMetadataStorage];
  const picked = storeBehind(require('class-transformer') as typeof ClassTransformer);
  return picked && [picked, defaultMetadataStorage];
}

/** Loads class-validator on the first failure, so that a program without rules saves those 150 ms. */
export function newValidationError(): ClassValidator.ValidationError {
  return new (require('class-validator') as typeof ClassValidator).ValidationError();
}
