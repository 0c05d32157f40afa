// Where the parts of a JSON text lie, so that some can be replaced while all the others keep their lines.

export interface Part {
  readonly kind: 'object' | 'array' | 'string' | 'word';
  readonly start: number;
  end: number;
  /** The items of an array, or the keys and values of an object in turn. */
  readonly children: Part[];
}

const KINDS: Readonly<Record<string, Part['kind']>> = { '{': 'object', '[': 'array', '"': 'string' };

/** Gives undefined if the brackets do not match, or nest too deep. Whether the text is JSON is for the parser to say. */
export function outlineOf(text: string, maxDepth: number): Part | undefined {
  const token = /[[\]{}"]|[^\s,:[\]{}"]+/g;
  const open: Part[] = [];
  for (let found = token.exec(text); found; found = token.exec(text)) {
    const [first, start] = [text[found.index]!, found.index];
    if (first === '"') token.lastIndex = endOfString(text, start);
    const isClosing = first === '}' || first === ']';
    const part = isClosing ? open.pop() : { kind: KINDS[first] ?? 'word', start, end: 0, children: [] };
    if (!part || (part.kind === 'object' && part.children.length % 2 !== 0)) return undefined;
    part.end = token.lastIndex;
    if (!isClosing) open.at(-1)?.children.push(part);
    if ((first === '{' || first === '[') && open.push(part) > maxDepth) return undefined;
    if (open.length === 0) return part;
  }
  return undefined;
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return Math.min(at + 1, text.length);
}
