import { failedHere, stepTo } from '../core/error-path';
import { ContractError, MOST_FAILURES } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { resultOf } from '../core/model/standard-schema';
import type { TypeOfKind } from '../core/model/types';
import { isObject, wrongValue } from '../core/values';
import { Plan } from './plan';

/** Reads a value as it is stored, and gives what the schema makes of it. Writing runs no schema, as it runs no rule. */
export function schemaPlan({ schema, stored: type }: TypeOfKind<'schema'>, stored: Plan): Plan {
  function parsed(value: unknown): unknown {
    const result = resultOf(schema, value);
    if (!result) {
      throw new ContractError(
        'its schema is async, or a function in it throws. Have that report an issue, and run async checks after reading',
      );
    }
    if (!result.issues) return result.value;
    const failures = result.issues.slice(0, MOST_FAILURES).map(({ message, path = [] }) => ({
      path: path.map((step) => stepTo(isObject(step) ? Reflect.get(step, 'key') : step)).join(''),
      constraint: 'schema',
      message,
    }));
    throw failedHere(failures);
  }

  const over = (inner: () => Plan): Formatter => ({
    serialize(writer, value, context) {
      if (value == null) throw wrongValue('a value that its schema takes', value);
      // A trial is of a value that reading gives although it is not in the data, such as a migration's.
      if (context.purpose === 'trial') parsed(value);
      // To a schema, null in place of undefined is another value.
      const { skipsUndefined } = writer;
      writer.skipsUndefined = true;
      try {
        inner().serialize(writer, value, context);
      } finally {
        writer.skipsUndefined = skipsUndefined;
      }
    },
    deserialize(reader, context) {
      const value = inner().deserialize(reader, context);
      return context.purpose === 'conversion' ? value : parsed(value);
    },
  });
  const facts = { kind: 'surrogate', storedAs: () => type, children: [stored], mayGiveAnything: true } as const;
  // A union numbers the value of its case, which must then not be numbered again.
  const withoutId = new Plan(
    over(() => stored.withoutId ?? stored),
    facts,
  );
  return new Plan(
    over(() => stored),
    { ...facts, withoutId },
  );
}
