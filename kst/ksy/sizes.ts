/** The fixed sizes behind `sizeof`, `bitsizeof` and `_sizeof`, in bits. A size that depends on the data is undefined. */
import { ExpressionError, type Ast } from '../expression/ast.js';
import { checkExpression } from '../expression/checker.js';
import { evaluate } from '../expression/evaluator.js';
import type { TypeLookup } from '../expression/scope.js';
import type { KsType, TypePath } from '../plan.js';
import { isMapping, textOf, typeNamesOf, type Member, type TypeSpec } from './declarations.js';

/** The part of `Model` that sizes need. */
interface MemberLookup extends TypeLookup {
  typeAt(path: TypePath): TypeSpec | undefined;
  expressionOf(member: Member, key: string): Ast;
  storedType(member: Member, name: string | undefined): KsType;
  within<Result>(member: Member, compute: () => Result): Result;
}

const measured = new WeakMap<TypeSpec, number | undefined>();

function constantAt(model: MemberLookup, member: Member, key: string): number | undefined {
  try {
    const value = evaluate(checkExpression(model.expressionOf(member, key), { model, type: member.owner }));
    return value.kind === 'int' ? Number(value.value) : undefined;
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

function times(count: number | undefined, bits: number | undefined): number | undefined {
  return count === undefined || bits === undefined || !Number.isSafeInteger(count * bits) ? undefined : count * bits;
}

function lengthOfContents(contents: unknown): number {
  if (!Array.isArray(contents)) return Buffer.byteLength(textOf(contents) ?? '');
  const isByte = (item: unknown): boolean => /^(-?\d+|0x[\da-f]+)$/i.test(String(item));
  return contents.reduce((sum: number, item) => sum + (isByte(item) ? 1 : Buffer.byteLength(String(item))), 0);
}

function bitSizeOfItem(model: MemberLookup, member: Member): number | undefined {
  const { keys } = member;
  if (isMapping(keys.type)) return undefined;
  if ('contents' in keys) return lengthOfContents(keys.contents) * 8;
  if (member.delimited) return times(constantAt(model, member, 'size'), 8);
  return bitSizeOfType(model, model.storedType(member, typeNamesOf(member)[0]?.[1]));
}

/** As in the compiler, a member with an `if` counts in full. */
export function bitSizeOfMember(model: MemberLookup, member: Member): number | undefined {
  return model.within(member, () =>
    times(member.repeated ? constantAt(model, member, 'repeat-expr') : 1, bitSizeOfItem(model, member)),
  );
}

export function bitSizeOfType(model: MemberLookup, type: KsType): number | undefined {
  if (type.kind === 'bool') return 1;
  if (type.kind === 'int' && type.form === 'bits') return type.size;
  if ('size' in type) return type.size * 8;
  const spec = type.kind === 'user' ? model.typeAt(type.path) : undefined;
  if (!spec || measured.has(spec)) return spec && measured.get(spec);
  // A type that contains itself finds this entry, and so has no fixed size.
  measured.set(spec, undefined);
  let total = 0;
  for (const member of spec.members.values()) {
    const bits = member.role === 'seq' ? bitSizeOfMember(model, member) : 0;
    if (bits === undefined) return undefined;
    total += bits;
  }
  measured.set(spec, total);
  return total;
}
