import type { NamingPolicy } from './options';

/** The key of a member that has no key of its own. */
export function applyNamingPolicy(policy: NamingPolicy | undefined, name: string): string {
  if (policy === undefined) return name;
  if (typeof policy === 'function') return policy(name);
  // Leading underscores and dollars stay, or `_id` and `id` would clash.
  const [, prefix = '', rest = ''] = /^([_$]*)(.*)$/s.exec(name) ?? [];
  const words = rest.split(/[-_]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
  if (policy === 'snake_case' || policy === 'kebab-case') {
    return prefix + words.join(policy === 'snake_case' ? '_' : '-').toLowerCase();
  }
  const cased = words.map((word, index) =>
    index === 0 && policy === 'camelCase' ? word.toLowerCase() : word.charAt(0).toUpperCase() + word.slice(1),
  );
  return prefix + cased.join('');
}
