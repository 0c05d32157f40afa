import { entryOf } from '../../../core/values';
import { resolveTransform } from '../../serializer/resolve-transform';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { serializerOf } from '../../serializer/serializer-option';

/** How one body or reply is read or written. */
export interface RouteOptions {
  /** Reads, validates and writes both formats. By default, the application's or the standard one. */
  readonly serializer?: MessagePackSerializer | undefined;
  /** Any member may be absent, as in a PATCH. Undefined is left out and stays undefined, and null stays null. */
  readonly partial?: boolean | undefined;
  /** Turns on these groups of class-validator and of class-transformer. Rules and members with no group still count. */
  readonly groups?: readonly string[] | undefined;
}

/** Groups may come from a user's roles, so there may be no end to their combinations. */
const MOST_VARIANTS = 256;

const variants = new WeakMap<MessagePackSerializer, Map<string, MessagePackSerializer>>();

/** The serializer with the route's changes. It is made once, since each serializer links its formatters anew. */
export function routeSerializer(options: RouteOptions = {}, usual?: MessagePackSerializer): MessagePackSerializer {
  const { partial, groups } = options;
  const serializer = options.serializer ?? usual ?? serializerOf();
  if (partial === undefined && groups === undefined) return serializer;
  const known = entryOf(variants, serializer, () => new Map());
  if (known.size > MOST_VARIANTS) known.delete(known.keys().next().value!);
  return entryOf(known, JSON.stringify({ partial, groups }), () => changed(serializer, options));
}

function changed(serializer: MessagePackSerializer, { partial, groups }: RouteOptions): MessagePackSerializer {
  const { validate, transform } = serializer.options;
  // It comes first, since it checks the groups and copies them.
  const shaping = groups === undefined ? undefined : resolveTransform({ ...transform, groups });
  return serializer.with({
    ...(partial !== undefined && { partial }),
    ...(shaping && {
      transform: shaping,
      // Without `always`, a group that is meant to show a member would turn off every rule that has no group.
      validate: validate && {
        always: true,
        strictGroups: true,
        ...(Object(validate) as object),
        groups: [...shaping.groups!],
      },
    }),
  });
}
