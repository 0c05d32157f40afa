// Output is built before names and order are settled, so it holds marks that printing fills in.
import type { Form } from '../model/library-types';
import type { CsType } from '../model/program';

/** TypeScript source with marks. */
export type Code = string;

/** What a C# type becomes where it is used. */
export interface Port {
  readonly descriptor: Code;
  readonly type: Code;
  /** The value of C#'s `default`, where that is known. */
  readonly zero?: Code | undefined;
  readonly form?: Form | 'enum' | 'class' | undefined;
  /** The port of a collection's items. */
  readonly item?: Port | undefined;
  /** The class or enum that has the values. */
  readonly source?: CsType;
}

/** `descriptor` is put in an arrow function if it is not yet defined. `field` is the whole type of a field. */
export type Role = 'name' | 'descriptor' | 'field';

export type Mark =
  | { readonly entity: number; readonly role: Role }
  | { readonly from: string; readonly name: string; readonly isType: boolean };

/** What the output may import from classpack. */
export const LIBRARY_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    classpack: 't Key MessagePackObject Union Descriptor Infer',
    'classpack/dotnet': 'dotnet unity DateTime DateTimeOffset MultiArray Vector2 Vector3 Vector4 Color Rect Bounds',
    'classpack/signalr': 'defineHub upload',
  }).flatMap(([from, names]) => names.split(' ').map((name) => [name, from] as const)),
);

const MARK = /\0([^\0]*)\0/g;
const LINE_WIDTH = 120;

export function mark(content: Mark): Code {
  return `\0${JSON.stringify(content)}\0`;
}

export function marksIn(text: Code): Mark[] {
  return [...text.matchAll(MARK)].map((match) => JSON.parse(match[1]!) as Mark);
}

export function fillMarks(text: Code, fill: (found: Mark) => string): string {
  return text.replace(MARK, (_, content: string) => fill(JSON.parse(content) as Mark));
}

/** Marks classpack's names in a fixed text, so that they get imported. */
export function withImports(text: string): Code {
  return text.replace(/(?<![\w.'])\w+/g, (name: string, at: number) => {
    const from = LIBRARY_NAMES.get(name);
    return from ? mark({ from, name, isType: !/[.(]/.test(text[at + name.length] ?? '') }) : name;
  });
}

/** A template whose fixed parts may use classpack's names. */
export function code(fixed: TemplateStringsArray, ...parts: readonly (Code | number)[]): Code {
  return fixed.map((text, index) => `${withImports(text)}${parts[index] ?? ''}`).join('');
}

export function literal(value: string | number): Code {
  if (typeof value === 'number') return String(value);
  const json = JSON.stringify(value).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
  if (value.split("'").length > value.split('"').length) return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

/** A key of an object literal or an enum. */
export function propertyKey(name: string | number): Code {
  if (name === '__proto__') return `[${literal(name)}]`;
  return (typeof name === 'number' ? name >= 0 : isIdentifier(name)) ? String(name) : literal(String(name));
}

export function docComment(paragraphs: readonly string[], indent = ''): Code {
  const texts = paragraphs.map((paragraph) => paragraph.replaceAll('*/', '*\\/').replaceAll('\0', ''));
  if (texts.length === 0) return '';
  const oneLine = `${indent}/** ${texts[0]} */`;
  if (texts.length === 1 && oneLine.length <= LINE_WIDTH) return `${oneLine}\n`;
  const fitting = new RegExp(`\\S.{0,${LINE_WIDTH - indent.length - 4}}(?= |$)|\\S+`, 'g');
  const lines = texts.flatMap((text) => ['', ...(text.match(fitting) ?? [])]).slice(1);
  return `${indent}/**\n${lines.map((line) => `${`${indent} * ${line}`.trimEnd()}\n`).join('')}${indent} */\n`;
}

/** Stands where a line may be broken if it is too long, and is otherwise a space. */
export const SOFT_BREAK = '\x01';

export function breakLines(text: string): string {
  return text.replace(
    new RegExp(`^( *)(.*)${SOFT_BREAK}(.*)$`, 'gm'),
    (line, indent: string, head: string, tail: string) =>
      line.length <= LINE_WIDTH ? `${indent}${head} ${tail}` : `${indent}${head}\n${indent}${tail}`,
  );
}
