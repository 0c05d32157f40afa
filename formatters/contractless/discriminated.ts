// class-transformer's discriminators: the name of the subclass is one more entry of the instance's map.
import type { DiscriminatorDescriptor } from 'class-transformer';
import { TypeMismatchError } from '../../core/errors';
import { hasContract } from '../../core/model/contract';
import { t } from '../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { typeMetadata } from '../../core/model/transformer';
import type { Class, TypeRef } from '../../core/model/types';
import { classOf, isObject, shorten, wrongValue } from '../../core/values';
import { peekMember } from '../../core/wire/look-ahead';
import { numbered } from '../references/numbered';
import { own } from '../traits';

export interface Discriminator {
  readonly key: string;
  readonly name: unknown;
  /** `keepDiscriminatorProperty`. */
  readonly isKept: boolean;
}

type FormatterOf = (subclass: Class, discriminator: Discriminator) => Formatter;

/** By serializer and `@Type`. Made anew for each use, a class that holds itself would grow one for each level of data. */
const types = new WeakMap<ResolverContext, WeakMap<object, TypeRef>>();

/** The type of a member's items, or undefined if it has no discriminator or its classes have keys. */
export function discriminatedType(
  target: Class,
  member: string,
  resolver: ResolverContext,
  formatterOf: FormatterOf,
): TypeRef | undefined {
  const options = typeMetadata(target, member)?.options;
  if (!options?.discriminator || options.discriminator.subTypes.some(({ value }) => hasContract(value)))
    return undefined;
  const known = types.get(resolver) ?? new WeakMap<object, TypeRef>();
  const type =
    known.get(options) ?? typeOf(options.discriminator, options.keepDiscriminatorProperty ?? false, formatterOf);
  types.set(resolver, known.set(options, type));
  return type;
}

function typeOf(
  { property: key, subTypes }: DiscriminatorDescriptor,
  isKept: boolean,
  formatterOf: FormatterOf,
): TypeRef {
  const cases = subTypes.map(({ name, value }) => ({
    name,
    class: value as Class,
    formatter: formatterOf(value, { key, name, isKept }),
  }));
  const expected = `a ${key} of ${shorten(cases.map(({ name }) => name).join(', '), 80)}`;
  const formatter = own(
    {
      serialize(writer, value, context) {
        const candidates = cases.filter((candidate) => isObject(value) && candidate.class === classOf(value));
        // One class may go by several names, and then its own property says which.
        const found =
          candidates.find(({ name }) => name === (value as Record<string, unknown>)[key]) ?? candidates.at(-1);
        if (!found) throw wrongValue("one of the discriminator's subTypes", value);
        found.formatter.serialize(writer, value, context);
      },
      deserialize(reader, context) {
        const offset = reader.position;
        const found = peekMember(reader, key, () => {
          const at = reader.position;
          const type = reader.peekType();
          const name: unknown =
            type === 'str' ? reader.readString() : type === 'int' ? reader.readInteger() : undefined;
          const named = cases.find((candidate) => candidate.name === name);
          if (!named) throw reader.mismatch(expected, at);
          return named;
        });
        if (!found) throw new TypeMismatchError(expected, 'none', { offset });
        return found.formatter.deserialize(reader, context);
      },
    },
    { shape: { kind: 'contractless' } },
  );
  return t.custom(expected, numbered(formatter));
}
