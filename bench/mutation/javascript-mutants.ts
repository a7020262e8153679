/** Lists every mutant of a JavaScript file. `assets/python_mutants.py` makes the same changes in Python. */
import ts from 'typescript';
import type { Mutant } from './mutants.js';

const OTHER_OPERATORS: Record<string, string[]> = {
  '+': ['-'],
  '-': ['+'],
  '*': ['+'],
  '/': ['*'],
  '%': ['/'],
  '<<': ['>>'],
  '>>': ['<<'],
  '>>>': ['<<', '>>'],
  '&': ['|'],
  '|': ['&'],
  '^': ['|'],
  '&&': ['||'],
  '||': ['&&'],
};

const OTHER_COMPARISONS: Record<string, string[]> = {
  '<': ['<=', '>'],
  '<=': ['<', '>='],
  '>': ['>=', '<'],
  '>=': ['>', '<='],
  '==': ['!='],
  '!=': ['=='],
  '===': ['!=='],
  '!==': ['==='],
};

function otherOperators(operator: string): string[] {
  const assignments = OTHER_OPERATORS[operator.replace(/=$/, '')]?.map((other) => `${other}=`);
  return OTHER_COMPARISONS[operator] ?? OTHER_OPERATORS[operator] ?? assignments ?? [];
}

/** The part of the node to replace, and each text to replace it with. */
function changesOf(node: ts.Node): [ts.Node, string[]] {
  if (ts.isBinaryExpression(node)) return [node.operatorToken, otherOperators(node.operatorToken.getText())];
  if (ts.isNumericLiteral(node)) return [node, [`(${Number(node.text) + 1})`, `(${Number(node.text) - 1})`]];
  if (node.kind === ts.SyntaxKind.TrueKeyword) return [node, ['false']];
  if (node.kind === ts.SyntaxKind.FalseKeyword) return [node, ['true']];
  if (ts.isIfStatement(node)) return [node.expression, ['true', 'false']];
  if (ts.isConditionalExpression(node)) return [node.condition, ['true', 'false']];
  const canBeDropped = [ts.isExpressionStatement, ts.isReturnStatement, ts.isThrowStatement, ts.isContinueStatement];
  return [node, canBeDropped.some((isKind) => isKind(node)) ? [';'] : []];
}

/** The name of a method, an accessor or a constructor. The wrappers of modules and classes have none. */
function functionName(node: ts.Node): string | undefined {
  if (ts.isFunctionDeclaration(node)) return node.name?.text;
  if (!ts.isFunctionExpression(node)) return undefined;
  const { parent } = node;
  if (ts.isBinaryExpression(parent) && ts.isPropertyAccessExpression(parent.left)) return parent.left.name.text;
  if (!ts.isPropertyAssignment(parent) || !ts.isCallExpression(parent.parent.parent)) return undefined;
  const [, property] = parent.parent.parent.arguments;
  return property && ts.isStringLiteral(property) ? `${parent.name.getText()} ${property.text}` : undefined;
}

export function javascriptMutants(source: string): Mutant[] {
  const file = ts.createSourceFile('runtime.js', source, ts.ScriptTarget.Latest, true);
  const mutants: Mutant[] = [];
  function visit(node: ts.Node, within: string | undefined): void {
    const [part, replacements] = changesOf(node);
    const { line, character } = file.getLineAndCharacterOfPosition(part.getStart());
    const statement = ts.findAncestor(node, ts.isStatement) ?? node;
    const statementLine = file.getLineAndCharacterOfPosition(statement.getStart()).line + 1;
    const place = { start: part.getStart(), end: part.end, line: line + 1, column: character + 1, statementLine };
    if (within !== undefined) mutants.push(...replacements.map((replacement) => ({ ...place, replacement, within })));
    node.forEachChild((child) => visit(child, within ?? functionName(node)));
  }
  visit(file, undefined);
  return mutants;
}
