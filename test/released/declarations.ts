// Compares TypeScript declarations by structure. Members, overloads, union cases and optional parameters may be added.
import ts from 'typescript';

function parse(code: string): ts.Node[] {
  return [...ts.createSourceFile('api.d.ts', code, ts.ScriptTarget.Latest, true).statements];
}

function nameOf(node: ts.Node): string {
  if (ts.isVariableStatement(node)) return nameOf(node.declarationList.declarations[0]!);
  return ts.getNameOfDeclaration(node as ts.Declaration)?.getText() ?? ts.SyntaxKind[node.kind];
}

const isExport = (node: ts.Node) => node.kind === ts.SyntaxKind.ExportKeyword;
const modifiersOf = (node: ts.Node): readonly ts.Node[] => (ts.canHaveModifiers(node) && ts.getModifiers(node)) || [];
const hasMembers = (node: ts.Node) => ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node);

/** What `released` declares and `current` does not. A type that was never exported may have moved to `shared`. */
export function lostFrom(released: string, current: string, shared = '') {
  const own = parse(current);
  const all = [...own, ...parse(shared)];

  function membersOf(node: ts.Node): ts.Node[] {
    if (!hasMembers(node)) return [];
    const bases = (node.heritageClauses ?? []).flatMap(({ types }) =>
      types.map(({ expression }) => expression.getText()),
    );
    return [...node.members, ...all.filter((other) => bases.includes(nameOf(other))).flatMap(membersOf)];
  }

  return parse(released).flatMap((old) => {
    const name = nameOf(old);
    const candidates = (modifiersOf(old).some(isExport) ? own : all).filter((node) => nameOf(node) === name);
    const match = candidates.find((node) => covers(old, node));
    if (!match) return [{ name, source: old.getText().replace(/\s+/g, ' ').slice(0, 200) }];
    return (hasMembers(old) ? [...old.members] : [])
      .filter((member) => !membersOf(match).some((node) => covers(member, node)))
      .map((member) => ({ name: `${name}.${nameOf(member)}`, source: member.getText() }));
  });
}

const eachIsIn = (old: readonly ts.Node[], now: readonly ts.Node[]) =>
  old.every((one) => now.some((other) => covers(one, other)));

function casesOf(node: ts.Node): ts.Node[] {
  if (ts.isParenthesizedTypeNode(node)) return casesOf(node.type);
  return ts.isUnionTypeNode(node) ? node.types.flatMap(casesOf) : [node];
}

/** Whether `now` is `old` or has grown from it. The members of a class or an interface are left to the caller. */
function covers(old: ts.Node, now: ts.Node): boolean {
  if (casesOf(old)[0] !== old || casesOf(now)[0] !== now) return eachIsIn(casesOf(old), casesOf(now));
  if (old.kind !== now.kind) return false;
  if (ts.isTypeLiteralNode(old)) return eachIsIn(old.members, (now as typeof old).members);
  if (ts.isParameter(old)) return coversParameter(old, now as typeof old);
  if (ts.isStringLiteral(old)) return old.text === (now as typeof old).text;
  if (ts.isToken(old)) return old.getText() === now.getText();
  if (modifiersOf(old).some(isExport) && !modifiersOf(now).some(isExport)) return false;
  const [before, after] = [partsOf(old), partsOf(now)];
  return (
    before.rest.length === after.rest.length &&
    before.rest.every((child, index) => covers(child, after.rest[index]!)) &&
    eachIsIn(before.bases, after.bases) &&
    coversList(before.parameters, after.parameters, (added) => added.questionToken ?? added.dotDotDotToken) &&
    coversList(before.typeParameters, after.typeParameters, (added) => added.default)
  );
}

/** A parameter may be renamed, and may become optional. */
function coversParameter(old: ts.ParameterDeclaration, now: ts.ParameterDeclaration) {
  if ((old.questionToken && !now.questionToken) || !old.dotDotDotToken !== !now.dotDotDotToken) return false;
  return old.type && now.type ? covers(old.type, now.type) : old.type === now.type;
}

function coversList<T extends ts.Node>(old: T[], now: T[], isOptional: (added: T) => unknown) {
  return old.every((one, index) => now[index] && covers(one, now[index])) && now.slice(old.length).every(isOptional);
}

function partsOf(node: ts.Node) {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  const isApart = [isExport, ts.isParameter, ts.isTypeParameterDeclaration, ts.isHeritageClause];
  const members: readonly ts.Node[] = hasMembers(node) ? node.members : [];
  return {
    parameters: children.filter(ts.isParameter),
    typeParameters: children.filter(ts.isTypeParameterDeclaration),
    bases: children.filter(ts.isHeritageClause).flatMap(({ types }) => [...types]),
    rest: children.filter((child) => !isApart.some((test) => test(child)) && !members.includes(child)),
  };
}
