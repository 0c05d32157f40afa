import { contractlessContractOf } from '../core/model/contract';
import { declarationsOf, lineageOf } from '../core/model/declarations';
import type { Resolver } from '../core/model/formatter';
import type { Class } from '../core/model/types';
import { contractlessFormatter } from '../formatters/contractless/contractless';
import { versionedFormatter } from '../formatters/object/versioned';

/** Writes an undecorated class as a map of its own properties, and heeds class-transformer's decorators. */
export const ContractlessResolver: Resolver = {
  getFormatter(type, context) {
    if (type.kind !== 'class' || lineageOf(type.class).some(isBuiltIn)) return undefined;
    const declarations = declarationsOf(type.class);
    // Keys without @MessagePackObject are a slip, and a map of names would hide it.
    if (declarations.some(({ members }) => members.length > 0)) return undefined;
    if (declarations.some(({ factory }) => factory))
      return versionedFormatter(contractlessContractOf(type.class), context);
    return contractlessFormatter(type.class, context);
  },
};

/** The runtime's own classes keep their state out of sight, so their properties would give an empty map. */
function isBuiltIn(target: Class): boolean {
  if (target === Object) return false;
  const isGlobal =
    Object.getOwnPropertyDescriptor(globalThis, target.name)?.enumerable === false &&
    Reflect.get(globalThis, target.name) === target;
  return isGlobal || /\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(target));
}
