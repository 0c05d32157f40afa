import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/programs';

const FENCED = /^( *)```(.*)\n([^]*?)^\1```$/gm;

/** A page of the manual, split into its code blocks and the rest. */
export function readPage(path: string) {
  const text = readFileSync(join(root, path), 'utf8');
  const blocks = Array.from(text.matchAll(FENCED), ({ 2: language, 3: code, index }) => ({
    language: language!,
    code: code!,
    line: text.slice(0, index).split('\n').length,
  }));
  return { path, blocks, prose: text.replace(FENCED, '') };
}

export const pages = ['.', 'docs']
  .flatMap((folder) => readdirSync(join(root, folder)).map((file) => join(folder, file)))
  .filter((path) => path.endsWith('.md'))
  .map(readPage);
