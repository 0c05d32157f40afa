import type { MessagePackError } from 'classpack';

/** The error that `work` throws. */
export function thrown(work: () => unknown): MessagePackError {
  try {
    work();
  } catch (error) {
    return error as MessagePackError;
  }
  throw new Error('expected a throw');
}
