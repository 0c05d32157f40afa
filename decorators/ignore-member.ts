import { type AnyMemberDecorator, decorator, memberName } from './site';

/** Keeps a member out of the data: it is never written or read, at any depth, under any resolver. */
export function IgnoreMember(): AnyMemberDecorator {
  return decorator((site) =>
    site.declaration.ignored.add(
      typeof site.name === 'symbol' ? site.name.toString() : memberName(site, 'IgnoreMember'),
    ),
  );
}
