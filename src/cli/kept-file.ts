// A file that a generator writes, and that its user commits.
import { readFile, stat } from 'node:fs/promises';
import { ifExists } from '../integrations/node/file-system';
import { blamingFile, CommandError } from './failure';
import { printLines, writeOutput } from './output';

export interface KeptOptions {
  readonly check?: boolean;
  readonly force?: boolean;
}

/** Writes the text unless the file has it already. A file that starts with `header` may be overwritten. */
export async function keepCurrent(
  output: string,
  text: string,
  header: string,
  { check, force }: KeptOptions,
): Promise<void> {
  const existing = output === '-' ? undefined : await blamingFile(output, () => contentOf(output));
  if (existing === text) return check ? printLines([`ok: ${output} is up to date`]) : undefined;
  if (!check) return writeOutput({ output, force: force === true || !!existing?.startsWith(header) }, [text]);
  throw new CommandError(
    `${output} is ${existing === undefined ? 'missing' : 'out of date'}. Run this command without --check`,
  );
}

/** Git may have given the file other line ends. */
async function contentOf(path: string): Promise<string | undefined> {
  if (!(await ifExists(stat(path)))?.isFile()) return undefined;
  return (await readFile(path, 'utf8')).replaceAll('\r\n', '\n');
}
