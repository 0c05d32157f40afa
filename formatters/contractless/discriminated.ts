// class-transformer's discriminators: the name of the subclass is one more entry of the instance's map.
import { stepTo } from '../../core/error-path';
import { ContractError, TypeMismatchError } from '../../core/errors';
import { hasContract, openContractOf } from '../../core/model/contract';
import type { Contract } from '../../core/model/contract-types';
import { t } from '../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import type { Discrimination } from '../../core/model/hints';
import type { Class, TypeRef } from '../../core/model/types';
import { originalOf } from '../../core/stand-ins';
import { classOf, entryOf, isObject, once, shorten, wrongValue } from '../../core/values';
import { peekMember } from '../../core/wire/look-ahead';
import { plainMember } from '../object/layout';
import { CONSTANT_NAME, type Slot } from '../object/layout-types';
import { Plan, scalar } from '../plan';

export interface Discriminator {
  readonly key: string;
  readonly name: unknown;
  /** `keepDiscriminatorProperty`. By default, a class keeps the name if it has a field for it. */
  readonly isKept?: boolean;
}

type PlanOfCase = (subclass: Contract, discriminator: Discriminator) => Plan;

/** By serializer and `@Type`. Made anew for each use, a class that holds itself would grow one for each level of data. */
const types = new WeakMap<ResolverContext, WeakMap<Discrimination, TypeRef>>();

/** The type of a member's items, or undefined if it has no discriminator or its classes have keys. */
export function discriminatedType(
  { class: target, hints }: Contract,
  member: string,
  resolver: ResolverContext,
  planOfCase: PlanOfCase,
): TypeRef | undefined {
  const options = hints.discrimination(target, member);
  if (!options?.discriminator || options.discriminator.subTypes.some(({ value }) => hasContract(value)))
    return undefined;
  const { property: key, subTypes } = options.discriminator;
  const isKept = options.keepDiscriminatorProperty ?? false;
  const toCase = ({ name, value }: (typeof subTypes)[number]): Case => {
    const subclass = originalOf(value as Class);
    // Linked at first use, since a case may hold this very type.
    return {
      name,
      class: subclass,
      plan: once(() => planOfCase(openContractOf(subclass, hints), { key, name, isKept })),
    };
  };
  const known = entryOf(types, resolver, () => new WeakMap());
  return entryOf(known, options, () => typeOf(key, isKept, subTypes.map(toCase)));
}

interface Case {
  readonly name: unknown;
  readonly class: Class;
  plan(): Plan;
}

function typeOf(key: string, isKept: boolean, cases: readonly Case[]): TypeRef {
  const expected = `a ${key} of ${shorten(cases.map(({ name }) => name).join(', '), 80)}`;
  const formatter: Formatter = {
    serialize(writer, value, context) {
      const candidates = cases.filter((candidate) => isObject(value) && candidate.class === classOf(value));
      if (candidates.length === 0) throw wrongValue("one of the discriminator's subTypes", value);
      // One class may go by several names, and then its own property says which.
      const stated = (value as Record<string, unknown>)[key];
      const found = candidates.find(({ name }) => name === stated);
      if (!found && isKept && stated !== undefined) throw wrongValue(`${expected} that names its class`, stated);
      (found ?? candidates.at(-1)!).plan().serialize(writer, value, context);
    },
    deserialize(reader, context) {
      const offset = reader.position;
      const found = peekMember(reader, key, () => {
        const at = reader.position;
        const type = reader.peekType();
        const name: unknown = type === 'str' ? reader.readString() : type === 'int' ? reader.readInteger() : undefined;
        const named = cases.find((candidate) => candidate.name === name);
        if (!named) throw reader.mismatch(expected, at);
        return named;
      });
      if (!found) throw new TypeMismatchError(expected, 'none', { offset });
      return found.plan().deserialize(reader, context);
    },
  };
  return t.custom(expected, new Plan(formatter, { kind: 'object', takesId: true, mayGiveAnything: true }));
}

/** The entry that holds the name of a case. It takes no reference id, and only the property `keptIn` gets it. */
export function tagSlot({ key, name, isKept }: Discriminator, keptIn: string | undefined): Slot {
  const plan = scalar({
    serialize: (writer) => (typeof name === 'number' ? writer.writeNumber(name) : writer.writeString(name as string)),
    deserialize: (reader) => (reader.skip(), keptIn === undefined ? undefined : name),
  });
  const member = plainMember(keptIn ?? CONSTANT_NAME, key);
  return {
    member,
    key,
    index: -1,
    step: stepTo(key),
    plan,
    formatter: plan,
    mayBeOmitted: false,
    toStored(instance) {
      if (isKept !== undefined || keptIn !== undefined || !Object.hasOwn(instance, key)) return name;
      throw new ContractError('would be lost, since a new instance lacks it. Give it an initializer');
    },
  };
}
