/**
 * Turns an expression of a `.ksy` into a function. Values carry their own types, so the static type is consulted only
 * where it changes a value: `[1, 2]` is a byte array, and `c ? 1 : 2.5` is a float whichever arm is taken.
 */
import { ExpressionError, type Ast, type AstNode, type BinaryOperator } from '../expression/ast.js';
import { typeOfExpression } from '../expression/checker.js';
import type { Scope } from '../ksy/model.js';
import { bitSizeOfMember, bitSizeOfType } from '../ksy/sizes.js';
import type { KsType } from '../plan.js';
import { ReadError } from './errors.js';
import { castTo, convert, itemAt, METHODS, type Method } from './methods.js';
import * as operators from './operators.js';
import { asCondition, compare, equals, wrongOperand } from './operators.js';
import { rawBytesOf } from './process.js';
import { ComputedList, EnumValue, Float, Struct, toInt } from './values.js';
import type { Attribute, Evaluate, StructType, Value } from './values.js';

const BINARY: Record<Exclude<BinaryOperator, 'and' | 'or'>, operators.Binary> = {
  '+': operators.add,
  '-': operators.subtract,
  '*': operators.multiply,
  '/': operators.divide,
  '%': operators.modulo,
  '<': (left, right, decisions) => compare(left, right, decisions) < 0,
  '<=': (left, right, decisions) => compare(left, right, decisions) <= 0,
  '>': (left, right, decisions) => compare(left, right, decisions) > 0,
  '>=': (left, right, decisions) => compare(left, right, decisions) >= 0,
  '==': equals,
  '!=': (left, right, decisions) => !equals(left, right, decisions),
  '<<': operators.shiftLeft,
  '>>': operators.shiftRight,
  '&': operators.bitAnd,
  '|': operators.bitOr,
  '^': operators.bitXor,
};

/** Returns a function that gives a member of an object, or its `_io`, `_parent`, `_root` or `_raw_name`. */
export function selector(name: string): (object: Struct) => Value {
  if (name === '_io') return (object) => object.io;
  if (name === '_parent') return (object) => object.parent;
  if (name === '_root') return (object) => object.root;
  if (name.startsWith('_raw_')) {
    const cooked = name.slice('_raw_'.length);
    return (object) => rawBytesOf(object.get(cooked), 'process' in object.attribute(cooked).member.keys);
  }
  // One expression nearly always meets one type, so the last lookup is kept.
  let type: StructType | undefined;
  let attribute: Attribute;
  return (object) => {
    if (object.type !== type) {
      attribute = object.attribute(name);
      type = object.type;
    }
    return object.valueAt(attribute);
  };
}

/** The value of a literal; nothing for any other node. */
export function literalValue(node: Ast, scope: Scope): Value | undefined {
  switch (node.kind) {
    case 'int':
      return toInt(node.value);
    case 'float':
      return new Float(node.value);
    case 'bool':
    case 'string':
      return node.value;
    case 'enum': {
      const spec = scope.model.resolveEnum(node.enum, scope.type);
      const value = spec.members.get(node.member);
      return value === undefined ? undefined : new EnumValue(spec, toInt(value), node.member);
    }
    case 'list': {
      const bytes = node.items.flatMap((item) => (item.kind === 'int' && item.value <= 255n ? Number(item.value) : []));
      return bytes.length === node.items.length ? Uint8Array.from(bytes) : undefined;
    }
    default:
      return undefined;
  }
}

export function converted(evaluate: Evaluate, type: KsType): Evaluate {
  if (type.kind !== 'float' && type.kind !== 'bytes' && type.kind !== 'array') return evaluate;
  return (self, index, item) => convert(evaluate(self, index, item), type, self.io.state.decisions);
}

/** A boolean that an operator gives is never absent, so it needs no check. */
export function condition(evaluate: Evaluate, node: Ast): Evaluate<boolean> {
  if (node.kind === 'binary' || node.kind === 'unary') return evaluate as Evaluate<boolean>;
  return (self, index, item) => asCondition(evaluate(self, index, item), self.io.state.decisions);
}

function name(node: AstNode<'name'>, scope: Scope): Evaluate {
  if (node.name === '_') return (_self, _index, item) => item;
  if (node.name === '_index') return (_self, index) => index;
  if (node.name === '_sizeof') return size(bitSizeOfType(scope.model, { kind: 'user', path: scope.type.path }), 8);
  return selector(node.name);
}

function formatString(node: AstNode<'fstring'>, scope: Scope): Evaluate {
  const parts = node.parts.map((part) => compileExpression(part, scope));
  return (self, index, item) => {
    const values = parts.map((part) => part(self, index, item));
    const { decisions, budget } = self.io.state;
    const text = values
      .map((value) => (typeof value === 'string' ? value : METHODS.to_s(value, [], decisions)))
      .join('');
    budget.addMemory(text.length);
    return text;
  };
}

function list(node: AstNode<'list'>, scope: Scope): Evaluate {
  const items = node.items.map((item) => compileExpression(item, scope));
  const evaluate: Evaluate = (self, index, item) => new ComputedList(items.map((one) => one(self, index, item)));
  return converted(evaluate, typeOfExpression(node, scope));
}

function unary(node: AstNode<'unary'>, scope: Scope): Evaluate {
  const operand = compileExpression(node.operand, scope);
  if (node.operator === 'not')
    return (self, index, item) => !asCondition(operand(self, index, item), self.io.state.decisions);
  const apply = node.operator === '-' ? operators.negate : operators.invert;
  return (self, index, item) => apply(operand(self, index, item), self.io.state.decisions);
}

function binary(node: AstNode<'binary'>, scope: Scope): Evaluate {
  const [left, right] = [compileExpression(node.left, scope), compileExpression(node.right, scope)];
  if (node.operator === 'and' || node.operator === 'or') {
    const [first, second] = [condition(left, node.left), condition(right, node.right)];
    if (node.operator === 'and') return (self, index, item) => first(self, index, item) && second(self, index, item);
    return (self, index, item) => first(self, index, item) || second(self, index, item);
  }
  const apply = BINARY[node.operator];
  const literal = literalValue(node.right, scope);
  if (literal !== undefined)
    return (self, index, item) => apply(left(self, index, item), literal, self.io.state.decisions);
  return (self, index, item) => apply(left(self, index, item), right(self, index, item), self.io.state.decisions);
}

function ternary(node: AstNode<'ternary'>, scope: Scope): Evaluate {
  const holds = condition(compileExpression(node.condition, scope), node.condition);
  const [then, otherwise] = [compileExpression(node.then, scope), compileExpression(node.else, scope)];
  const evaluate: Evaluate = (self, index, item) => (holds(self, index, item) ? then : otherwise)(self, index, item);
  return converted(evaluate, typeOfExpression(node, scope));
}

function size(bits: number | undefined, bitsPerUnit: number): Evaluate {
  if (bits === undefined) throw new ExpressionError('`sizeof` needs a type or a field of a fixed size.');
  return () => Math.ceil(bits / bitsPerUnit);
}

/** `field._sizeof` counts the field's own `size` and `repeat`, so it is not always the size of the field's type. */
function sizeOfValue(node: Ast, scope: Scope): Evaluate {
  const { model } = scope;
  const holder = node.kind === 'member' ? typeOfExpression(node.object, scope) : undefined;
  const owner = holder ? holder.kind === 'user' && model.typeAt(holder.path) : scope.type;
  const member = owner && (node.kind === 'name' || node.kind === 'member') && owner.members.get(node.name);
  const isRead = member && (member.role === 'seq' || member.role === 'parse-instance');
  return size(isRead ? bitSizeOfMember(model, member) : bitSizeOfType(model, typeOfExpression(node, scope)), 8);
}

function methodNamed(method: string): Method {
  if (Object.hasOwn(METHODS, method)) return METHODS[method as keyof typeof METHODS];
  return (receiver, _, decisions) => {
    if (receiver === null) wrongOperand(`an object with the field \`${method}\``, receiver, decisions);
    throw new ReadError(
      'unsupported',
      `the interpreter has no method \`${method}\`: the user guide does not describe it.`,
    );
  };
}

function member(node: AstNode<'member'>, scope: Scope): Evaluate {
  if (node.name === '_sizeof') return sizeOfValue(node.object, scope);
  const object = compileExpression(node.object, scope);
  const args = (node.args ?? []).map((arg) => compileExpression(arg, scope));
  const literals = (node.args ?? []).map((arg) => literalValue(arg, scope));
  const fixed = literals.every((value) => value !== undefined) ? literals : undefined;
  const [select, method] = [selector(node.name), methodNamed(node.name)];
  return (self, index, item) => {
    const receiver = object(self, index, item);
    if (receiver instanceof Struct) return select(receiver);
    return method(receiver, fixed ?? args.map((arg) => arg(self, index, item)), self.io.state.decisions);
  };
}

function subscript(node: AstNode<'index'>, scope: Scope): Evaluate {
  const [array, at] = [compileExpression(node.object, scope), compileExpression(node.index, scope)];
  const literal = literalValue(node.index, scope);
  if (literal !== undefined)
    return (self, index, item) => itemAt(array(self, index, item), literal, self.io.state.decisions);
  return (self, index, item) => itemAt(array(self, index, item), at(self, index, item), self.io.state.decisions);
}

function cast(node: AstNode<'cast'>, scope: Scope): Evaluate {
  const apply = castTo(scope.model.resolveType(node.type, scope.type));
  const items = node.operand.kind === 'list' && node.operand.items.map((item) => compileExpression(item, scope));
  // The cast decides what a list literal is, so its items need no common type.
  const operand: Evaluate = items
    ? (self, index, item) => new ComputedList(items.map((one) => one(self, index, item)))
    : compileExpression(node.operand, scope);
  return (self, index, item) => apply(operand(self, index, item), self.io.state.decisions);
}

/** The expression must have passed `typeOfExpression`. */
export function compileExpression(node: Ast, scope: Scope): Evaluate {
  const literal = literalValue(node, scope);
  if (literal !== undefined) return () => literal;
  switch (node.kind) {
    case 'name':
      return name(node, scope);
    case 'fstring':
      return formatString(node, scope);
    case 'list':
      return list(node, scope);
    case 'unary':
      return unary(node, scope);
    case 'binary':
      return binary(node, scope);
    case 'ternary':
      return ternary(node, scope);
    case 'member':
      return member(node, scope);
    case 'index':
      return subscript(node, scope);
    case 'cast':
      return cast(node, scope);
    case 'sizeof':
    case 'bitsizeof': {
      const bits = bitSizeOfType(scope.model, scope.model.resolveType(node.type, scope.type));
      return size(bits, node.kind === 'sizeof' ? 8 : 1);
    }
    default:
      throw new ExpressionError('this literal has no value.', node.at);
  }
}
