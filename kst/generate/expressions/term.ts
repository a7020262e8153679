/** A generated expression as a tree of operators over known values. */
import { parseExpression } from '../../expression/parser.js';
import { printExpression, printValue } from '../../expression/printer.js';
import type { Value } from '../../plan.js';
import { spell, type Operator } from './operators.js';

export interface Leaf {
  value: Value;
  /** It is parsed from the data, with this type if it is a number. Without it, the leaf is a literal. */
  field?: { type?: string };
}

export interface Application {
  operator: Operator;
  args: Term[];
}

export type Term = Leaf | Application;

/** The one enum. No member is 0 or 1, where it could pass for a boolean. */
export const ENUM = { name: 'shade', members: { pale: 2, plain: 5, dark: 9 } };

export function leavesOf(term: Term): Leaf[] {
  return 'value' in term ? [term] : term.args.flatMap(leavesOf);
}

export function applicationsOf(term: Term): Application[] {
  return 'value' in term ? [] : [term, ...term.args.flatMap(applicationsOf)];
}

export function mapLeaves(term: Term, change: (leaf: Leaf) => Leaf): Term {
  return 'value' in term ? change(term) : { ...term, args: term.args.map((arg) => mapLeaves(arg, change)) };
}

export function fieldName(index: number): string {
  return String.fromCharCode('a'.charCodeAt(0) + index);
}

/** With only the parentheses that the grammar needs. Fields are `a`, `b` and so on, from the left. */
export function printTerm(term: Term): string {
  let fields = 0;
  const bracketed = (node: Term): string => {
    if ('value' in node) return node.field ? fieldName(fields++) : `(${printValue(node.value)})`;
    return `(${spell(node.operator, node.args.map(bracketed))})`;
  };
  return printExpression(parseExpression(bracketed(term)));
}
