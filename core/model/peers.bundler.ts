// The peers by their plain names, which resolve as the user's own imports do. A deeper path could name another of their
// builds, escape a list of externals, or fail to load in Node.
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { ValidationError } from 'class-validator';
import { storeBehind, type TransformerStore } from './store-behind';

export function findTransformerStores(): TransformerStore[] | undefined {
  const picked = storeBehind({ Exclude, Expose, Transform, Type });
  return picked && [picked];
}

export function newValidationError(): ValidationError {
  return new ValidationError();
}
