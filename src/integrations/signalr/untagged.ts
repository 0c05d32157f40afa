import { ContractError } from '../../../core/errors';
import { t } from '../../../core/model/descriptors';
import type { Descriptor, Infer, TypeRef } from '../../../core/model/types';
import { checkpoint } from '../../../formatters/checkpoint';

/**
 * A union that the server sends as a result, an item or an argument, where SignalR leaves out its tag.
 * `pick` gets the value as plain data, and gives its class.
 */
export function untagged<Case extends TypeRef>(pick: (data: unknown) => Case): Descriptor<Infer<Case>> {
  return t.custom<Infer<Case>>('untagged union', {
    serialize() {
      throw new ContractError('the server needs the tag of a union. Declare the union itself, not untagged()');
    },
    deserialize(reader, context) {
      const rewind = checkpoint(reader, context);
      const data = context.deserialize(reader);
      rewind();
      const type = pick(data) as Case | undefined;
      if (type === undefined) throw reader.mismatch('a case of the union');
      return context.deserialize(reader, type);
    },
  });
}
