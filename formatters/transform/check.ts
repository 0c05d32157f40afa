import { ContractError } from '../../core/errors';
import type { Contract } from '../../core/model/contract-types';
import { inheritedProperty } from '../../core/model/discovery';
import { leftOutTest } from '../../core/model/hints';
import { unsetsAbsent } from '../../core/model/transform-options';

/** @throws ContractError for a decorator or an option that could not hold on this class. */
export function checkTransformed({ class: target, name: owner, hints, members, factory, isPartial }: Contract): void {
  const fail = (name: string, reason: string): never => {
    throw new ContractError(reason, { path: `${owner}.${name}` });
  };
  for (const direction of ['write', 'read'] as const) {
    const isLeftOut = leftOutTest(target, direction, hints);
    for (const name of hints.exposed(target, direction)) {
      if (isLeftOut(name)) continue;
      const member = members.find((each) => each.name === name);
      const inherited = inheritedProperty(target.prototype as object, name);
      if (typeof inherited?.value === 'function')
        fail(name, 'is an exposed method, which a class with keys cannot store. Make it a getter with a @Key');
      if (!member && (direction === 'write' || !inherited))
        fail(name, 'is exposed, but has no key. Add @Key, or @IgnoreMember()');
      if (member?.isRead && factory && !isPartial && unsetsAbsent(hints.options))
        fail(name, "gets its default from the class's constructor. Set transform.exposeDefaultValues to true");
    }
  }
}
