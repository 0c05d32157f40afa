import type { Formatter } from '../core/model/formatter';
import { type AnyClassDecorator, type AnyMemberDecorator, decorator, memberName, misplaced } from './site';

/** Gives a class, or one member, a formatter of its own. A formatter class is constructed once. */
export function MessagePackFormatter(
  formatter: Formatter | (new () => Formatter),
): AnyClassDecorator & AnyMemberDecorator {
  return decorator((site) => {
    const instance = (typeof formatter === 'function' ? new formatter() : formatter) as Partial<Formatter> | undefined;
    if (!instance?.serialize || !instance.deserialize) {
      throw misplaced(site, '@MessagePackFormatter needs an object with serialize and deserialize methods');
    }
    if (site.name === undefined) site.declaration.formatter = instance as Formatter;
    else site.declaration.memberFormatters.set(memberName(site, 'MessagePackFormatter'), instance as Formatter);
  });
}
