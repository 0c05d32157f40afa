import { ContractError } from '../../core/errors';
import type { ResolvedOptions, SerializerOptions } from '../../core/model/options';
import { unsetsAbsent } from '../../core/model/transform-options';
import { isObject, isPlainObject } from '../../core/values';
import { checkExtensionCodes } from '../../resolvers/extension-resolver';
import { DEFAULT_OPTIONS } from './default-options';
import { BOOLEAN, type Check, checkOption, oneOf } from './option-check';
import { resolveTransform } from './resolve-transform';

const isFunction = (value: unknown): boolean => typeof value === 'function';
const hasMethods = (value: unknown, ...names: string[]): boolean =>
  isObject(value) && names.every((name) => isFunction(Reflect.get(value, name)));

const LIMIT: Check = [
  'a number from 1 up',
  (value) => typeof value === 'number' && value >= 1 && Math.floor(value) === value,
];
const POLICY = oneOf('camelCase', 'PascalCase', 'snake_case', 'kebab-case');

/** Those that are not listed are booleans. */
const CHECKS: Partial<Record<string, Check>> = {
  resolver: ['an object with a getFormatter method', (value) => hasMethods(value, 'getFormatter')],
  validate: ["true, false or class-validator's options", (value) => typeof value === 'boolean' || isObject(value)],
  compression: oneOf('none', 'lz4Block', 'lz4BlockArray'),
  construct: oneOf('new', 'skip', 'props'),
  transform: ["class-transformer's options", isPlainObject],
  codegenAfter: ['an integer from 0 up', (value) => Number.isSafeInteger(value) && (value as number) >= 0],
  maxDepth: LIMIT,
  maxBytes: LIMIT,
  knownTypes: ['classes', (value) => isObject(value) && Object.values(value).every(isFunction)],
  typeIds: [
    'classes by integer',
    (value) =>
      isObject(value) &&
      Object.entries(value).every(([id, target]) => /^(0|-?[1-9]\d{0,9})$/.test(id) && isFunction(target)),
  ],
  namingPolicy: [`a function or ${POLICY[0]}`, (value) => isFunction(value) || POLICY[1](value)],
  unknownMembers: oneOf('skip', 'throw'),
  unknownUnionTags: oneOf('throw', 'keep'),
  extensions: [
    'a list of { code, class } with encode and decode, or serialize and deserialize',
    (value) =>
      Array.isArray(value) &&
      value.every(
        (entry) =>
          hasMethods(entry, 'class', 'encode', 'decode') || hasMethods(entry, 'class', 'serialize', 'deserialize'),
      ),
  ],
  extensionCodes: [
    'codes for reference, lz4Block, lz4BlockArray or typeless',
    (value) =>
      isObject(value) && Object.keys(value).every((name) => Object.hasOwn(DEFAULT_OPTIONS.extensionCodes, name)),
  ],
};

/** Options that cannot both be on, and why. */
const CONFLICTS: readonly (readonly [test: (options: ResolvedOptions) => boolean, reason: string])[] = [
  [
    (options) => options.sortKeys && options.preserveReferences,
    'sortKeys would reorder the values that preserveReferences numbers',
  ],
  [
    (options) => options.oldSpec && (options.preserveReferences || options.compression !== 'none'),
    'oldSpec has no ext values, which compression and preserveReferences need',
  ],
  [
    (options) => options.preserveReferences && options.transform?.enableCircularCheck === true,
    'transform.enableCircularCheck would cut the cycles that preserveReferences keeps',
  ],
  [
    (options) => options.partial && options.transform?.exposeDefaultValues === true,
    'transform.exposeDefaultValues would fill in the members that partial leaves undefined',
  ],
];

/** @throws ContractError for an option that does not exist or has a wrong value. */
export function resolveOptions(given: SerializerOptions): ResolvedOptions {
  const options = { ...DEFAULT_OPTIONS };
  for (const [name, value] of Object.entries(given) as [string, unknown][]) {
    if (!Object.hasOwn(DEFAULT_OPTIONS, name)) throw new ContractError(`there is no option ${name}`);
    if (value === undefined) continue;
    checkOption(name, value, CHECKS[name] ?? BOOLEAN);
    // Lists and tables are copied, so that a serializer cannot change once it is made.
    const isData = isObject(value) && name !== 'resolver';
    Reflect.set(
      options,
      name,
      isData ? Object.freeze(Array.isArray(value) ? [...(value as unknown[])] : { ...value }) : value,
    );
  }
  options.extensionCodes = Object.freeze({ ...DEFAULT_OPTIONS.extensionCodes, ...options.extensionCodes });
  options.transform &&= resolveTransform(options.transform);
  if (options.omitDefaults && unsetsAbsent(options.transform)) {
    throw new ContractError(
      'what omitDefaults leaves out would come back undefined. Set transform.exposeDefaultValues to true',
    );
  }
  const conflict = CONFLICTS.find(([test]) => test(options));
  if (conflict) throw new ContractError(`${conflict[1]}. Turn one off`);
  checkExtensionCodes(options);
  return Object.freeze(options);
}
