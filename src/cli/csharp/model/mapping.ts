// The mapping file, in which the user says what the sources do not.
import { isPlainObject } from '../../../../core/values';
import { SourceError, type TypeSyntax, withoutArity } from '../read/syntax';
import type { CsType } from './program';

export interface Imported {
  readonly import: string;
  readonly from: string;
  /** The export of the same module that is the TypeScript type of the values. */
  readonly type?: string;
  /** Says of a type from outside the sources that it is never null. */
  readonly struct?: boolean;
}

export type Entry =
  | { readonly kind: 'default' | 'service' }
  | { readonly kind: 'interface' }
  | { readonly kind: 'storedAs'; readonly type: TypeSyntax }
  | ({ readonly kind: 'import' } & Imported);

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

export class Mapping {
  private readonly entries = new Map<string, Entry>();

  /** `json` is the file's parsed content. */
  constructor(json: unknown, file: string, readTypeName: (text: string) => TypeSyntax | undefined) {
    const wrong = (message: string): SourceError => new SourceError({ file, line: 0 }, message);
    if (!isPlainObject(json)) throw wrong('a mapping is an object whose keys are the names of C# types and formatters');
    for (const [name, value] of Object.entries(json)) {
      const entry = typeof value === 'string' ? fromText(value, readTypeName) : fromObject(value);
      if (!entry) {
        throw wrong(
          `${name} must be a C# type, "default", "service", "interface" or { "import": "<export>", "from": "<module>" }`,
        );
      }
      this.entries.set(withoutArity(name).replace(/<.*>$/, ''), entry);
    }
  }

  /** A key may leave out the start of a name. The longest key wins. */
  entryOf(type: CsType): Entry | undefined {
    const names = [withoutArity(type.id), ...(type.candidates ?? [])];
    const matching = [...this.entries.keys()].filter((key) => names.some((name) => `.${name}`.endsWith(`.${key}`)));
    return this.entries.get(matching.sort((a, b) => b.length - a.length)[0] ?? '');
  }
}

function fromText(text: string, readTypeName: (text: string) => TypeSyntax | undefined): Entry | undefined {
  if (text === 'default' || text === 'service' || text === 'interface') return { kind: text };
  const type = readTypeName(text);
  return type && { kind: 'storedAs', type };
}

function fromObject(value: unknown): Entry | undefined {
  if (!isPlainObject(value)) return undefined;
  const { import: name, from, type = 'Type', struct = false, ...rest } = value;
  const areNames = [name, type].every((part) => typeof part === 'string' && IDENTIFIER.test(part));
  const isValid = areNames && typeof from === 'string' && typeof struct === 'boolean' && Object.keys(rest).length === 0;
  return isValid ? { ...(value as unknown as Imported), kind: 'import' } : undefined;
}
