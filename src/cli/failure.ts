import { MessagePackError } from '../../core/errors';
import { escapeControls } from '../../core/escape-controls';
import { clearProgress } from './progress';

/** A failure that the user can mend. Its message is all that is printed. */
export class CommandError extends Error {}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

/** Text from a file must not be able to move the cursor, recolour the terminal, reorder a line or forge one. */
export function printable(text: string): string {
  // Most text is ASCII, which the regex passes over far sooner.
  return text.replace(/[^ -~]+/g, escapeControls);
}

/** Writes one line to standard error. */
export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`classpack: ${printable(message)}\n`);
}

/** What went wrong, in one line. */
export function describeFailure(error: unknown): string {
  const { message = String(error), code = '' } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  const known = error instanceof MessagePackError ? undefined : SYSTEM_REASONS[code];
  return known ?? message.replace(/\n\s*/g, ' ');
}

/** Runs `work`, and puts the file's name before any failure in it that does not name a file yet. */
export async function blamingFile<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw cause instanceof CommandError ? cause : new CommandError(`${name}: ${describeFailure(cause)}`, { cause });
  }
}
