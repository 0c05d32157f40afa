import { ContractError } from '../errors';
import { attempt } from '../values';
import type { StandardSchema } from './types';

/** What `validate` gives: https://standardschema.dev */
interface Result {
  readonly value?: unknown;
  readonly issues?: readonly { readonly message: string; readonly path?: readonly unknown[] }[];
}

/** Gives undefined if the schema answers with a promise. */
export function resultOf(schema: StandardSchema, value: unknown): Result | undefined {
  const result = schema['~standard'].validate(value) as Result;
  // Nobody else will wait for it, and an unhandled rejection ends the process.
  return result instanceof Promise ? void result.catch(() => undefined) : result;
}

/** True if the schema takes null or undefined, and gives it back. */
export function keepsNil(schema: StandardSchema, nil: null | undefined): boolean {
  if (typeof (schema as Partial<StandardSchema> | undefined)?.['~standard']?.validate !== 'function') {
    throw new ContractError('t.schema takes a Standard Schema, such as one of Zod 3.24 or Valibot 1 and later');
  }
  const result = attempt(() => resultOf(schema, nil));
  return result !== undefined && !result.issues && result.value === nil;
}
