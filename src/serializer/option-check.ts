import { ContractError } from '../../core/errors';
import { describeValue } from '../../core/values';

export type Check = readonly [expected: string, test: (value: unknown) => boolean];

export const BOOLEAN: Check = ['true or false', (value: unknown): boolean => typeof value === 'boolean'];

export function oneOf(...allowed: string[]): Check {
  return [`'${allowed.join("' or '")}'`, (value) => allowed.includes(value as string)];
}

/** @throws ContractError if the value fails the check. */
export function checkOption(name: string, value: unknown, [expected, test]: Check): void {
  if (!test(value)) throw new ContractError(`the option ${name} must be ${expected}, not ${describeValue(value)}`);
}
