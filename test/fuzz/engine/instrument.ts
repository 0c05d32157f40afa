import ts from 'typescript';

const SHORT_CIRCUITS = [
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionToken,
];

/**
 * Makes the source report what it runs: `__hit(id)` at the start of each block and case, and
 * `__hit(id, value)` around each condition. Ids go up in twos from `firstId`, one for each outcome.
 */
export function instrument(source: string, firstId: number) {
  const insertions: [at: number, text: string][] = [];
  const file = ts.createSourceFile('source.ts', source, ts.ScriptTarget.Latest, true);
  let nextId = firstId;

  function visit(node: ts.Node) {
    const isCounted = isCondition(node);
    if (isCounted) insertions.push([node.getStart(), ` __hit(${(nextId += 2)}, (`]);
    if (ts.isBlock(node) || ts.isCaseOrDefaultClause(node)) {
      insertions.push([node.statements.pos, `__hit(${(nextId += 2)});`]);
    }
    ts.forEachChild(node, visit);
    if (isCounted) insertions.push([node.end, '))']);
  }

  visit(file);
  const pieces = insertions.map(([at, text], index) => text + source.slice(at, insertions[index + 1]?.[0]));
  return { code: source.slice(0, insertions[0]?.[0]) + pieces.join(''), nextId };
}

function isCondition(node: ts.Node) {
  const { parent } = node;
  if (!parent) return false;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return node === parent.expression;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return node === parent.condition;
  return ts.isBinaryExpression(parent) && node === parent.left && SHORT_CIRCUITS.includes(parent.operatorToken.kind);
}
