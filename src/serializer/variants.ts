import type { ResolvedOptions } from '../../core/model/options';
import { entryOf } from '../../core/values';
import type { MessagePackSerializer } from './serializer';

type Changes = Partial<Pick<ResolvedOptions, 'maxBytes' | 'unknownMembers' | 'compression' | 'omitDefaults'>>;

const known = new WeakMap<MessagePackSerializer, Map<string, MessagePackSerializer>>();

/** Like `serializer.with`, but made once, since each serializer links its formatters anew. */
export function variantOf(serializer: MessagePackSerializer, changes: Changes): MessagePackSerializer {
  const variants = entryOf(known, serializer, () => new Map());
  return entryOf(variants, Object.entries(changes).join(), () => serializer.with(changes));
}
