import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export type Library = 'messagepack-csharp' | 'nerdbank' | 'python' | 'numpy' | 'ruby';

/** Hex digits by name, or this word where the library threw. */
export type Fixtures = Map<string, string>;
export const THROWS = 'throws';

const pathOf = (library: Library) => join(__dirname, 'fixtures', `${library}.json`);

export function loadFixtures(library: Library): Fixtures {
  const stored: Record<string, string> = JSON.parse(readFileSync(pathOf(library), 'utf8'));
  const expand = (text: string) => text.replace(/\((..)\*(\d+)\)/g, (_, byte, count) => byte.repeat(Number(count)));
  return new Map(Object.entries(stored).map(([name, text]) => [name, expand(text)]));
}

/** A long run of one byte is stored as `(61*300)`. */
export function saveFixtures(library: Library, fixtures: Fixtures) {
  const shorten = (digits: string) =>
    digits.replace(/(..)\1*/g, (run, byte) => (run.length >= 64 ? `(${byte}*${run.length / 2})` : run));
  const stored = Object.fromEntries([...fixtures].map(([name, digits]) => [name, shorten(digits)]));
  writeFileSync(pathOf(library), `${JSON.stringify(stored, null, 2)}\n`);
}

export const toDigits = (data: Uint8Array) => Buffer.from(data).toString('hex');
