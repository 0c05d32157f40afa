import type { KeyOptions, MemberKey } from '../core/model/declarations';
import type { Infer, TypeRef } from '../core/model/types';
import { isPlainObject } from '../core/values';
import type { KeyDecorator } from './field-check';
import { type AnyMemberDecorator, decorator, memberName, misplaced } from './site';

const OPTION_NAMES: readonly (keyof KeyOptions)[] = ['aliases', 'formerNames', 'since', 'until', 'maxLength'];

let evaluated = 0;

/** Stores a member at an index of an array, or under a key of a map. Plain values need no type. */
export function Key(key: MemberKey, options?: KeyOptions & { readonly kind?: never }): AnyMemberDecorator;
/** Stores a member of the given type at an index of an array, or under a key of a map. */
export function Key<R extends TypeRef>(key: MemberKey, type: R, options?: KeyOptions): KeyDecorator<Infer<R>>;
export function Key(key: MemberKey, ...rest: unknown[]): AnyMemberDecorator {
  const order = evaluated++;
  const hasType = !(isPlainObject(rest[0]) && !('kind' in rest[0]));
  const [type, options = {}] = (hasType ? rest : [undefined, ...rest]) as [TypeRef?, KeyOptions?];
  return decorator((site) => {
    const name = memberName(site, 'Key');
    if (site.method) throw misplaced(site, '@Key belongs on a field or an accessor');
    if (rest.length === 1 && rest[0] === undefined) {
      throw misplaced(site, 'its type is undefined. If modules import each other, write () => Class');
    }
    const unknown = Object.keys(options).find((option) => !OPTION_NAMES.includes(option as keyof KeyOptions));
    if (unknown) throw misplaced(site, `@Key has no option ${unknown}. If this is an enum, write t.enum(E)`);
    for (const option of ['aliases', 'formerNames'] as const) {
      const names: unknown = options[option] ?? [];
      if (!Array.isArray(names) || names.some((each) => typeof each !== 'string'))
        throw misplaced(site, `${option} must be a list of strings. Write ${option}: ['oldName']`);
    }
    if (options.formerNames && typeof key === 'string')
      throw misplaced(site, 'formerNames are for int keys. List a former string key in aliases');
    if (site.position !== undefined) site.declaration.parameters[site.position] = name;
    site.declaration.members.push({ name, key, type, order, access: site.access, ...options });
  });
}
