/** The value of a generated term, by kstest's evaluator, where the language defines one. */
import { ExpressionError } from '../../expression/ast.js';
import { checkExpression } from '../../expression/checker.js';
import { evaluate } from '../../expression/evaluator.js';
import { parseExpression } from '../../expression/parser.js';
import { Model } from '../../ksy/model.js';
import type { Expr, Format, Value } from '../../plan.js';
import { spell, type Kind, type Operator } from './operators.js';
import { ENUM, type Term } from './term.js';

const DECLARATIONS: Record<Kind, object> = {
  int: { type: 's8be' },
  float: { type: 'f8be' },
  bool: { type: 'b1' },
  string: { type: 'strz', encoding: 'ASCII' },
  bytes: { size: 1 },
  enum: { type: 'u1', enum: ENUM.name },
  array: { type: 's8be', repeat: 'eos' },
};

/** Each operator is typed once, on a format whose field `int_1` stands for an integer as the second operand. */
const OPERANDS: Format = {
  id: 'operands',
  file: 'operands.ksy',
  text: '',
  document: {
    meta: { id: 'operands' },
    seq: Object.entries(DECLARATIONS).flatMap(([kind, keys]) =>
      [0, 1, 2].map((slot) => ({ id: `${kind}_${slot}`, ...keys })),
    ),
    enums: { [ENUM.name]: Object.fromEntries(Object.entries(ENUM.members).map(([name, number]) => [number, name])) },
  },
  own: true,
  imports: [],
  opaqueTypes: [],
  debug: false,
};

const model = new Model(new Map([[OPERANDS.id, OPERANDS]]));
const typed = new Map<Operator, Expr>();

function typedForm(operator: Operator): Expr {
  const known = typed.get(operator);
  if (known) return known;
  const type = model.rootOf(OPERANDS.id);
  if (!type) throw new Error('the format of operands has no root type');
  const names = operator.takes.map((kind, slot) => `${kind}_${slot}`);
  const expr = checkExpression(parseExpression(spell(operator, names)), { model, type });
  typed.set(operator, expr);
  return expr;
}

/** Finds operations that the evaluator can compute, but that the user guide or C++ leaves undefined. */
function isUndefined({ name }: Operator, [left, right]: readonly Value[]): boolean {
  if (left?.kind !== 'int' || right?.kind !== 'int') return false;
  if (name === 'int_mod') return right.value < 0n;
  if (name === 'int_shl') return left.value < 0n || right.value > 62n;
  return name === 'int_shr' && right.value > 62n;
}

/** No target has integers beyond 64 bits. Floats must be exact, since Go folds constants without rounding. */
function isPortable(value: Value): boolean {
  if (value.kind === 'int') return BigInt.asIntN(64, value.value) === value.value;
  if (value.kind !== 'float') return true;
  return Number.isInteger(value.value * 1024) && Math.abs(value.value) < 2 ** 40 && !Object.is(value.value, -0);
}

export function applyOperator(operator: Operator, operands: readonly Value[]): Value | undefined {
  if (isUndefined(operator, operands)) return undefined;
  try {
    const value = evaluate(typedForm(operator), ({ field }) => operands[Number(field.name.at(-1))]);
    return isPortable(value) ? value : undefined;
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

export function valuesOf(terms: readonly Term[]): Value[] | undefined {
  const values = terms.flatMap((term) => valueOf(term) ?? []);
  return values.length === terms.length ? values : undefined;
}

/** Undefined if any part has no value, even one that is never reached: compilers compute constants early, and reject it. */
export function valueOf(term: Term): Value | undefined {
  if ('value' in term) return term.value;
  const operands = valuesOf(term.args);
  return operands && applyOperator(term.operator, operands);
}
