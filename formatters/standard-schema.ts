import { failedHere, stepTo } from '../core/error-path';
import { ContractError, MOST_FAILURES } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import type { StandardSchema, TypeOfKind } from '../core/model/types';
import { isObject } from '../core/values';
import { Plan } from './plan';

/** What `validate` gives: https://standardschema.dev */
interface Result {
  readonly value?: unknown;
  readonly issues?: readonly { readonly message: string; readonly path?: readonly unknown[] }[];
}

/** Reads a value as it is stored, and gives what the schema makes of it. Writing runs no schema, as it runs no rule. */
export function schemaPlan({ schema, stored: type }: TypeOfKind<'schema'>, stored: Plan): Plan {
  if (typeof (schema as Partial<StandardSchema> | undefined)?.['~standard']?.validate !== 'function') {
    throw new ContractError('t.schema takes a Standard Schema, such as one of Zod 3.24 or Valibot 1 and later');
  }
  const formatter: Formatter = {
    serialize: (writer, value, context) => stored.serialize(writer, value, context),
    deserialize(reader, context) {
      const result = schema['~standard'].validate(stored.deserialize(reader, context)) as Result;
      if (result instanceof Promise) {
        result.catch(() => undefined);
        throw new ContractError(
          'its schema is async, and t.schema runs while the bytes are read. Run that check after reading',
        );
      }
      if (!result.issues) return result.value;
      const failures = result.issues.slice(0, MOST_FAILURES).map(({ message, path = [] }) => ({
        path: path.map((step) => stepTo(isObject(step) ? Reflect.get(step, 'key') : step)).join(''),
        constraint: 'schema',
        message,
      }));
      throw failedHere(failures);
    },
  };
  return new Plan(formatter, { kind: 'surrogate', storedAs: () => type, children: [stored], mayGiveAnything: true });
}
