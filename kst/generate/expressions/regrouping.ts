/** What a pair of operators would give if a translator lost its parentheses, and the other one bound tighter. */
import { printValue } from '../../expression/printer.js';
import type { Value } from '../../plan.js';
import { applyOperator, valuesOf } from './meaning.js';
import { OPERATORS, type Kind, type Operator } from './operators.js';
import type { Application } from './term.js';

/** C, JavaScript, Python, PHP and Perl mix booleans with integers, so a grouping that Kaitai rejects still runs. */
function coerce(value: Value | undefined, kind: Kind | undefined): Value | undefined {
  if (value?.kind === 'bool' && kind === 'int') return { kind, value: BigInt(value.value) };
  if (value?.kind === 'int' && kind === 'bool') return { kind, value: value.value !== 0n };
  return value?.kind === kind ? value : undefined;
}

function applyLoosely({ pattern }: Operator, operands: readonly (Value | undefined)[]): Value | undefined {
  const overloads = OPERATORS.filter((operator) => operator.pattern === pattern);
  const exact = overloads.filter(({ takes }) => takes.every((kind, slot) => operands[slot]?.kind === kind));
  for (const operator of exact.length > 0 ? exact : overloads) {
    const values = operands.flatMap((value, slot) => coerce(value, operator.takes[slot]) ?? []);
    if (values.length === operands.length) return applyOperator(operator, values);
  }
  return undefined;
}

const startsOpen = ({ pattern }: Operator): boolean => pattern.startsWith('$0');
const endsOpen = ({ pattern }: Operator): boolean => /\$\d$/.test(pattern);

/** `(a - b) * c` as `a - (b * c)`. Undefined when the operand at `slot` cannot be regrouped, or the result has no value. */
export function regroupedValue({ operator: outer, args }: Application, slot: number): Value | undefined {
  const inner = args[slot];
  if (!inner || 'value' in inner) return undefined;
  const [outside, inside] = [valuesOf(args), valuesOf(inner.args)];
  if (!outside || !inside) return undefined;
  if (slot === 0 && startsOpen(outer) && endsOpen(inner.operator)) {
    const tight = applyLoosely(outer, [inside.at(-1), ...outside.slice(1)]);
    return applyLoosely(inner.operator, [...inside.slice(0, -1), tight]);
  }
  if (slot === args.length - 1 && endsOpen(outer) && startsOpen(inner.operator)) {
    const tight = applyLoosely(outer, [...outside.slice(0, -1), inside[0]]);
    return applyLoosely(inner.operator, [tight, ...inside.slice(1)]);
  }
  return undefined;
}

/** Whether a test that expects `wanted` would surely notice `other`, even where the target stores 1 as true. */
export function differs(wanted: Value, other: Value | undefined): boolean {
  return other !== undefined && printValue(coerce(other, wanted.kind) ?? other) !== printValue(wanted);
}
