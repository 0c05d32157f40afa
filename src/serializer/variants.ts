import type { ResolvedOptions } from '../../core/model/options';
import type { MessagePackSerializer } from './serializer';

type Changes = Partial<Pick<ResolvedOptions, 'maxBytes' | 'unknownMembers'>>;

const known = new WeakMap<MessagePackSerializer, Map<string, MessagePackSerializer>>();

/** Like `serializer.with`, but made once, since each serializer links its formatters anew. */
export function variantOf(serializer: MessagePackSerializer, changes: Changes): MessagePackSerializer {
  const variants = known.get(serializer) ?? new Map<string, MessagePackSerializer>();
  const key = Object.entries(changes).join();
  if (!variants.has(key)) known.set(serializer, variants.set(key, serializer.with(changes)));
  return variants.get(key)!;
}
