import { MessagePackError } from '../../core/errors';

/** Says in an error, and in its message, which record it is about. Its class, path and offset stay. */
export function inRecord(error: unknown, record: number): unknown {
  if (!(error instanceof MessagePackError)) return error;
  const { message, stack } = error;
  error.record = record;
  error.message = `record ${record}: ${message}`;
  if (stack) error.stack = stack.replace(message, () => error.message);
  return error;
}
