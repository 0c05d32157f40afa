import { ContractError } from '../core/errors';
import { extendsMappedContract } from '../core/model/carried';
import { contractOf, hasContract } from '../core/model/contract';
import { declarationsOf } from '../core/model/declarations';
import type { Resolver } from '../core/model/formatter';
import { typeName } from '../core/model/resolve-type';
import type { Class, Type } from '../core/model/types';
import { extendsBuiltIn, surrogateAdvice } from '../formatters/object/unseen-state';
import { versionedPlan } from '../formatters/object/versioned';
import { anyPlan } from '../formatters/plain-data/any';
import { typelessPlan } from '../formatters/typeless/typeless';
import { hintsFor } from './transformer-hints';

/** Ends every chain. Values with no type come last, so that a resolver at the end of yours can still claim them. */
export const FallbackResolver: Resolver = {
  getFormatter(type, context) {
    if (type.kind === 'any' || type.kind === 'untyped' || type.kind === 'undeclared') return anyPlan(type, context);
    if (type.kind === 'typeless') return typelessPlan(context);
    // A mapped type with no decorator comes this late so that the contractless resolver, if any, still stores it by names.
    if (type.kind === 'class' && extendsMappedContract(type.class))
      return versionedPlan(contractOf(type.class, hintsFor(context.options)), context);
    throw noFormatterFor(type);
  },
};

export function noFormatterFor(type: Type): ContractError {
  const cure = type.kind === 'class' ? cureFor(type.class) : 'End the chain with StandardResolver';
  return new ContractError(`no resolver has a formatter for ${typeName(type)}. ${cure}`);
}

function cureFor(target: Class): string {
  if (hasContract(target)) return 'End the chain with StandardResolver';
  if (declarationsOf(target).some(({ members }) => members.length > 0)) return 'Add @MessagePackObject() to it';
  const surrogate = surrogateAdvice(target);
  if (extendsBuiltIn(target)) return `Give it ${surrogate}`;
  return `Add @MessagePackObject(), or use ContractlessStandardResolver. If it is not yours, give it ${surrogate}`;
}
