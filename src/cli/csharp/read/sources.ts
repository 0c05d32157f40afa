import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { blamingFile, CommandError } from '../../failure';

export interface Source {
  readonly path: string;
  readonly text: string;
  /** Whether the user named this file, and not only its folder. */
  readonly isNamed: boolean;
}

const SKIPPED_FOLDER = /^(bin|obj|node_modules|\..*)$/;

/** The C# files at these paths, in the compiler's order, whatever the order of the paths. */
export async function readSources(paths: readonly string[]): Promise<Source[]> {
  const found = new Map<string, Omit<Source, 'text'>>();
  const seenFolders = new Set<string>();

  async function add(path: string, isNamed: boolean): Promise<void> {
    const real = await realpath(path);
    if (!(await stat(real)).isDirectory()) {
      if (isNamed || !found.has(real)) found.set(real, { path, isNamed });
    } else if (!seenFolders.has(real)) {
      seenFolders.add(real);
      for (const entry of await readdir(path, { withFileTypes: true })) {
        const inner = join(path, entry.name);
        const isFolder = (entry.isSymbolicLink() ? await stat(inner).catch(() => entry) : entry).isDirectory();
        if (isFolder ? !SKIPPED_FOLDER.test(entry.name) : /\.cs$/i.test(entry.name)) await add(inner, false);
      }
    }
  }

  for (const path of paths) await blamingFile(path, () => add(path, true));
  if (found.size === 0) throw new CommandError(`there is no .cs file in ${paths.join(' or ')}`);
  const sortKey = (real: string): string => `${real.replaceAll('\\', '/').toUpperCase()}\0${real}`;
  const sources: Source[] = [];
  for (const [, source] of [...found].sort(([a], [b]) => (sortKey(a) < sortKey(b) ? -1 : 1))) {
    sources.push({ ...source, text: await readText(source.path) });
  }
  return sources;
}

/** Reads UTF-8, or UTF-16 with a byte-order mark, as Windows tools write it. */
export async function readText(path: string): Promise<string> {
  const bytes = await blamingFile(path, () => readFile(path));
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
}
