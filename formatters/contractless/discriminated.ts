// class-transformer's discriminators: the name of the subclass is one more entry of the instance's map.
import { TypeMismatchError } from '../../core/errors';
import { hasContract } from '../../core/model/contract';
import { t } from '../../core/model/descriptors';
import type { Formatter } from '../../core/model/formatter';
import { typeMetadata } from '../../core/model/transformer';
import type { Class, TypeRef } from '../../core/model/types';
import { classOf, isObject, shorten, wrongValue } from '../../core/values';
import { peekMember } from '../../core/wire/look-ahead';
import { own } from '../traits';

export interface Discriminator {
  readonly key: string;
  readonly name: unknown;
  /** `keepDiscriminatorProperty`. */
  readonly isKept: boolean;
}

/** The type of a member's items, or undefined if it has no discriminator or its classes have keys. */
export function discriminatedType(
  target: Class,
  member: string,
  formatterOf: (subclass: Class, discriminator: Discriminator) => Formatter,
): TypeRef | undefined {
  const options = typeMetadata(target, member)?.options;
  if (!options?.discriminator || options.discriminator.subTypes.some(({ value }) => hasContract(value)))
    return undefined;
  const { property: key, subTypes } = options.discriminator;
  const isKept = options.keepDiscriminatorProperty ?? false;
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
  return t.custom(expected, formatter);
}
