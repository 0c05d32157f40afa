// The two small files that classpack needs of its peers, at the paths that Node gives their users.
// Their indexes would cost 170 ms to load. The build for bundlers has peers.bundler.ts in this place.
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import type { ValidationError } from 'class-validator';
import { seeingThroughProxies } from '../stand-ins';

export const transformerStores = [seeingThroughProxies(defaultMetadataStorage)];

/** Loads its file on the first failure, so that a program without rules loads nothing of class-validator. */
export function newValidationError(): ValidationError {
  // eslint-disable-next-line @typescript-eslint/no-require-imports, no-restricted-globals -- an import would load it at once
  const file = require('class-validator/cjs/validation/ValidationError.js') as {
    ValidationError: new () => ValidationError;
  };
  return new file.ValidationError();
}
