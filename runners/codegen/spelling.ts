/** Spells typed expressions in a target's language. A target supplies a `Dialect`, and this module walks the tree. */
import type { Constant, Expr, Operation } from '../../kst/plan.js';

export type Node<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

/** A pattern, where `$0`, `$1` and `$2` stand for the spelled arguments, or a function of them. */
export type Spelling = string | ((args: string[], node: Node<'call'>) => string);

/** Whatever a dialect returns must be safe as an operand or a receiver, so an infix form includes its own parentheses. */
export interface Dialect {
  /** The variable that holds the root object. */
  root: string;
  constant(node: Constant): string;
  field(object: string, node: Node<'field'>): string;
  cast(operand: string, node: Node<'cast'>): string;
  list(items: string[], node: Node<'list'>): string;
  operations: Record<Operation, Spelling>;
}

export function apply(spelling: Spelling, args: string[], node: Node<'call'>): string {
  if (typeof spelling === 'function') return spelling(args, node);
  return spelling.replace(/\$(\d)/g, (_, index: string) => args[Number(index)] ?? '');
}

export function spell(node: Expr, dialect: Dialect): string {
  const inner = (child: Expr): string => spell(child, dialect);
  switch (node.kind) {
    case 'root':
      return dialect.root;
    case 'constant':
      return dialect.constant(node);
    case 'field':
      return dialect.field(inner(node.object), node);
    case 'cast':
      return dialect.cast(inner(node.operand), node);
    case 'list':
      return dialect.list(node.items.map(inner), node);
    case 'call':
      return apply(dialect.operations[node.operation], node.args.map(inner), node);
  }
}

/** The operators that most languages take from C. A dialect spreads these and overrides where it differs. */
export const C_OPERATORS = {
  'int.add': '($0 + $1)',
  'int.sub': '($0 - $1)',
  'int.mul': '($0 * $1)',
  'int.and': '($0 & $1)',
  'int.or': '($0 | $1)',
  'int.xor': '($0 ^ $1)',
  'int.shl': '($0 << $1)',
  'int.shr': '($0 >> $1)',
  'int.neg': '(- $0)',
  'int.not': '(~$0)',
  'float.add': '($0 + $1)',
  'float.sub': '($0 - $1)',
  'float.mul': '($0 * $1)',
  'float.div': '($0 / $1)',
  'float.neg': '(- $0)',
  'number.eq': '($0 == $1)',
  'number.lt': '($0 < $1)',
  'number.le': '($0 <= $1)',
  'number.gt': '($0 > $1)',
  'number.ge': '($0 >= $1)',
  'bool.and': '($0 && $1)',
  'bool.or': '($0 || $1)',
  'bool.not': '(!$0)',
  'bool.eq': '($0 == $1)',
  'bool.to_i': '($0 ? 1 : 0)',
  'enum.eq': '($0 == $1)',
  'array.at': '$0[$1]',
  choose: '($0 ? $1 : $2)',
} satisfies Partial<Record<Operation, Spelling>>;

const TAKES_ANYTHING = /^(number|bool|enum)\.|^string\.concat$|^int\.to_s$|^choose$/;

/**
 * A dynamic language compares, negates and joins an absent value without complaint, and the result may be just what
 * the test expects. This passes each such operand that was parsed through `guard`, which throws on an absent one.
 */
export function guardingOperands(
  operations: Dialect['operations'],
  guard: (operand: string) => string,
): Dialect['operations'] {
  const guarded = Object.entries(operations).map(([operation, spelling]): [string, Spelling] => {
    if (!TAKES_ANYTHING.test(operation)) return [operation, spelling];
    const mayBeAbsent = (node: Expr | undefined, index: number): boolean =>
      (operation !== 'choose' || index === 0) &&
      (node?.kind === 'field' ||
        node?.kind === 'cast' ||
        (node?.kind === 'call' && /^(choose|array\.at)$/.test(node.operation)));
    return [
      operation,
      (args, node) =>
        apply(
          spelling,
          args.map((arg, index) => (mayBeAbsent(node.args[index], index) ? guard(arg) : arg)),
          node,
        ),
    ];
  });
  return Object.fromEntries(guarded) as Dialect['operations'];
}
