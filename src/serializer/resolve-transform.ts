// The option `transform`, checked and copied.
import { ContractError } from '../../core/errors';
import type { TransformOptions } from '../../core/model/transform-options';
import { isArray, isObject } from '../../core/values';
import { BOOLEAN, type Check, checkOption, oneOf } from './option-check';

const STRINGS: Check = [
  'a list of strings',
  (value) => isArray(value) && value.every((item) => typeof item === 'string'),
];

const CHECKS: Record<keyof TransformOptions, Check> = {
  strategy: oneOf('excludeAll', 'exposeAll'),
  excludeExtraneousValues: BOOLEAN,
  groups: STRINGS,
  version: ['a number', (value) => typeof value === 'number' && !Number.isNaN(value)],
  excludePrefixes: STRINGS,
  ignoreDecorators: BOOLEAN,
  targetMaps: ['a list of { target, properties } with classes', (value) => isArray(value) && value.every(isTargetMap)],
  enableCircularCheck: BOOLEAN,
  enableImplicitConversion: BOOLEAN,
  exposeDefaultValues: BOOLEAN,
  exposeUnsetFields: BOOLEAN,
};

/** @throws ContractError for an option that class-transformer does not have, or a wrong value. */
export function resolveTransform(given: TransformOptions): TransformOptions {
  const entries = Object.entries(given).map(([name, value]: [string, unknown]) => {
    if (!Object.hasOwn(CHECKS, name))
      throw new ContractError(`there is no option transform.${name}. Use one of ${Object.keys(CHECKS).join(', ')}`);
    if (value !== undefined) checkOption(`transform.${name}`, value, CHECKS[name as keyof TransformOptions]);
    return [name, frozenCopy(value)];
  });
  return Object.freeze(Object.fromEntries(entries) as TransformOptions);
}

function isTargetMap(value: unknown): boolean {
  const { target, properties } = Object(value) as Record<string, unknown>;
  return (
    isObject(properties) &&
    [target, ...Object.values<unknown>({ ...properties })].every((each) => typeof each === 'function')
  );
}

/** Classes are linked on first use, so a list that changed later would change who sees what. */
function frozenCopy(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (isArray(value)) return Object.freeze(value.map(frozenCopy));
  const { target, properties } = value as NonNullable<TransformOptions['targetMaps']>[number];
  return Object.freeze({ target, properties: Object.freeze({ ...properties }) });
}
