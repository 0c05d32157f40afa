import { createRequire } from 'node:module';
import type * as TreeSitter from '@vscode/tree-sitter-wasm';
import { CommandError } from '../../failure';

export type Node = TreeSitter.Node;

/** Parses C#, and lends the tree to `read`. The tree lives in WebAssembly memory, so no node may be kept. */
export type Parse = <T>(text: string, read: (root: Node) => T) => T;

const PACKAGE = '@vscode/tree-sitter-wasm';

export async function loadParser(): Promise<Parse> {
  const parser = await createParser().catch((cause: unknown) => {
    const cure = `npm install --save-dev ${PACKAGE}@latest`;
    throw new CommandError(`reading C# needs ${PACKAGE} 0.3 or later. Run: ${cure}`, { cause });
  });
  return (text, read) => {
    const tree = parser.parse(text)!;
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  };
}

async function createParser(): Promise<TreeSitter.Parser> {
  const load = loaderOfPackage();
  const { Language, Parser } = load(PACKAGE) as typeof TreeSitter;
  await Parser.init();
  const language = await Language.load(load.resolve(`${PACKAGE}/wasm/tree-sitter-c-sharp.wasm`));
  // Older grammars have other names for their nodes, and members would go missing.
  if (language.fieldIdForName('returns') === null) throw new Error('the C# grammar is too old');
  return new Parser().setLanguage(language);
}

/** A command that is installed globally, or run by npx, finds the parser in the project. */
function loaderOfPackage(): NodeJS.Require {
  const own = createRequire(__filename);
  try {
    own.resolve(PACKAGE);
    return own;
  } catch {
    return createRequire(`${process.cwd()}/`);
  }
}

/** The named children of those types, or all but comments. */
export function childrenOf(node: Node | null | undefined, ...types: string[]): Node[] {
  const isWanted = ({ type }: Node): boolean => (types.length > 0 ? types.includes(type) : type !== 'comment');
  return (node?.namedChildren ?? []).filter((child): child is Node => child !== null && isWanted(child));
}

export function hasToken(node: Node, token: string): boolean {
  return node.children.some((child) => child?.type === token);
}

/** The name without the @ that lets a keyword be one. */
export function identifierOf(node: Node | null | undefined): string {
  return (node?.text ?? '').replace(/^@/, '');
}
