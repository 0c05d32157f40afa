// The errors that a module meets when it is evaluated again.
import { ContractError } from '../core/errors';
import type { Class } from '../core/model/types';

/** One more sentence for a clash between classes of one name. Only the user knows if one replaces the other. */
export function reloadAdvice(rivals: readonly Class[]): string {
  const name = rivals[0]?.name;
  const isReloaded = rivals.length > 1 && rivals.every((rival) => rival.name === name);
  return isReloaded ? `. If its module was reloaded, call unregister with the old ${name}` : '';
}

export function retiredInstance({ name }: Class): ContractError {
  return new ContractError(`this ${name} is of a class that was unregistered. Make it anew, from the current class`);
}
