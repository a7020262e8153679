/** For the languages whose only integer is a signed 64-bit one, into which a `u8` or a `b64` wraps. */
import type { Expr, KsType } from '../../kst/plan.js';
import { apply, type Spelling } from './spelling.js';

const SIGN_BIT = 1n << 63n;

export function isUnsigned64(type: KsType): boolean {
  if (type.kind !== 'int') return false;
  return type.form === 'bits' ? type.size === 64 : type.form === 'bytes' && !type.signed && type.size === 8;
}

function constantOf(node: Expr): bigint | undefined {
  return node.kind === 'constant' && node.value.kind === 'int' ? node.value.value : undefined;
}

/** A set top bit in this value means 2^63, not a sign. */
function mayWrap(node: Expr): boolean {
  const constant = constantOf(node);
  if (constant !== undefined) return constant >= SIGN_BIT;
  if (node.kind !== 'call') return isUnsigned64(node.type.kind === 'array' ? node.type.element : node.type);
  if (/^int\.sh[lr]$/.test(node.operation)) return node.args.slice(0, 1).some(mayWrap);
  if (node.operation === 'int.and') return node.args.some(mayWrap);
  if (/^int\.(add|mul|div|mod|or|xor)$/.test(node.operation)) return areUnsigned(node.args);
  return /^(array\.|choose)/.test(node.operation) && isUnsigned64(node.type);
}

function isNeverNegative(node: Expr): boolean {
  const constant = constantOf(node);
  if (constant !== undefined) return constant >= 0n;
  if (node.kind !== 'field' || node.type.kind !== 'int') return false;
  return node.type.form === 'bits' || (node.type.form === 'bytes' && !node.type.signed);
}

function areUnsigned(args: Expr[]): boolean {
  return args.some(mayWrap) && args.every((arg) => mayWrap(arg) || isNeverNegative(arg));
}

/**
 * Spells an operation with `wide` when one of its arguments may have wrapped, and otherwise with `plain`. In `wide`,
 * `$wraps` becomes a boolean for each argument, such as `true, false`, which says whether that one may have wrapped.
 */
export function bySign(plain: string, wide: string): Spelling {
  return (args, node) => {
    const wraps = node.args.map(mayWrap);
    const pattern = wraps.includes(true) ? wide.replace('$wraps', wraps.join(', ')) : plain;
    return apply(pattern, args, node);
  };
}
