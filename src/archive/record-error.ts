import { moved } from '../../core/error-path';
import { MessagePackError } from '../../core/errors';

/** Says which record an error is about. Its class and path stay, and its offset counts from the record's start. */
export function inRecord(error: unknown, record: number, recordStart = 0): unknown {
  if (!(error instanceof MessagePackError) || error.code === 'CONTRACT') return error;
  if (error.offset !== undefined) moved(error, error.path, error.offset - recordStart);
  const { message, stack } = error;
  error.message = `record ${record}: ${message}`;
  if (stack) error.stack = stack.replace(message, () => error.message);
  return error;
}
