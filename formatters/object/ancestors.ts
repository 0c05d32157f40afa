import { ContractError } from '../../core/errors';
import type { Slot } from './layout-types';

/** Under `enableCircularCheck`, the objects that hold the one which is being written. */
export class Ancestors extends Set<unknown> {
  /** True if the member's value is left out. @throws ContractError if reading could not do without it. */
  cuts({ member, mayBeAbsent }: Slot, value: unknown): boolean {
    if (!this.has(value)) return false;
    if (member.isOptional || member.isNullable || mayBeAbsent?.()) return true;
    throw new ContractError(
      'leads back to an object that holds it, so enableCircularCheck leaves it out. Declare it t.optional(…)',
    );
  }
}
