// Input as nested values, so that a change deep inside leaves the counts and lengths around it right.
import { MessagePackError, MessagePackReader, MessagePackWriter } from 'classpack';

export interface Branch {
  /** A number is the code of an ext that holds values. */
  readonly kind: 'sequence' | 'array' | 'map' | number;
  readonly children: readonly Tree[];
}

export type Tree = Branch | Uint8Array;

const MAX_DEPTH = 40;

/** Undefined if the bytes are not whole values. */
export function parse(bytes: Uint8Array, depth = 0): Branch | undefined {
  const reader = new MessagePackReader(bytes);
  const children: Tree[] = [];
  try {
    while (reader.remaining > 0) children.push(parseValue(reader, depth));
  } catch (error) {
    if (error instanceof MessagePackError) return undefined;
    throw error;
  }
  return { kind: 'sequence', children };
}

function parseValue(reader: MessagePackReader, depth: number): Tree {
  const kind = depth < MAX_DEPTH && reader.peekType();
  if (kind === 'array' || kind === 'map') {
    const length = kind === 'array' ? reader.readArrayHeader() : reader.readMapHeader() * 2;
    return { kind, children: Array.from({ length }, () => parseValue(reader, depth + 1)) };
  }
  if (kind !== 'ext') return reader.readRaw();
  const { type, data } = reader.readExtension();
  return { kind: type, children: parse(data, depth + 1)?.children ?? [data] };
}

export function print(tree: Tree, writer = new MessagePackWriter()): MessagePackWriter {
  if (tree instanceof Uint8Array) writer.writeRaw(tree);
  else if (typeof tree.kind === 'number') {
    writer.writeExtension(tree.kind, print({ ...tree, kind: 'sequence' }).toBytes());
  } else {
    if (tree.kind === 'array') writer.writeArrayHeader(tree.children.length);
    if (tree.kind === 'map') writer.writeMapHeader(tree.children.length >> 1);
    for (const child of tree.children) print(child, writer);
  }
  return writer;
}

/** The tree and all that is in it. */
export function nodesOf(tree: Tree): Tree[] {
  return tree instanceof Uint8Array ? [tree] : [tree, ...tree.children.flatMap(nodesOf)];
}

export function replace(tree: Tree, old: Tree, replacement: Tree): Tree {
  if (tree === old) return replacement;
  if (tree instanceof Uint8Array) return tree;
  return { ...tree, children: tree.children.map((child) => replace(child, old, replacement)) };
}
