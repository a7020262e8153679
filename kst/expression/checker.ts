/** Gives an expression the types that the compiler gives it, and turns it into a plan's `Expr`. */
import { didYouMean } from '../../support/suggest.js';
import type { Expr, KsType } from '../plan.js';
import { ExpressionError, type Ast, type AstNode } from './ast.js';
import { applyMethod, elementOf, methodNamesOf } from './methods.js';
import { asFloat, call, constant, integer, text } from './nodes.js';
import { applyBinary, applyIndex, applyTernary, applyUnary, commonType, concatenate } from './operators.js';
import { printExpression } from './printer.js';
import type { ExpressionScope } from './scope.js';
import { BOOL, BYTES, describeType, FLOAT, INT, isNumber, isObject, S1, sameType, STRING, U1 } from './types.js';

/** Methods that the compiler types, but that only some of its targets implement. */
const UNPORTABLE_METHODS = new Map([
  ['string.to_b', BYTES],
  ['bytes.index_of', INT],
]);

function canCast(from: KsType, to: KsType): boolean {
  if (from.kind === 'any' || to.kind === 'any' || sameType(from, to)) return true;
  if (from.kind === 'array' && to.kind === 'array') return canCast(from.element, to.element);
  if (isObject(from) && isObject(to)) return from.kind === 'struct' || to.kind === 'struct';
  return isNumber(from) && (to.kind === 'float' || from.kind === to.kind);
}

class Checker {
  constructor(
    private readonly scope: ExpressionScope,
    /** Only the type is wanted. Then all that the compiler accepts is accepted, even what an `Expr` cannot express. */
    private readonly typeOnly: boolean,
  ) {}

  check(node: Ast): Expr {
    try {
      return this.lower(node);
    } catch (error) {
      if (error instanceof ExpressionError) error.at ??= node.at;
      throw error;
    }
  }

  private lower(node: Ast): Expr {
    const { model, type: here } = this.scope;
    switch (node.kind) {
      case 'int':
        return integer(node.value, node.value < 0n || node.value > 255n ? INT : node.value > 127n ? U1 : S1);
      case 'float':
        return constant(FLOAT, { kind: 'float', value: node.value });
      case 'bool':
        return constant(BOOL, { kind: 'bool', value: node.value });
      case 'string':
        return text(node.value);
      case 'fstring':
        return concatenate(
          node.parts.map((part) => this.interpolate(part)),
          text(''),
        );
      case 'name': {
        const local = this.typeOnly ? this.scope.locals?.get(node.name) : undefined;
        const root: Expr = { kind: 'root', type: local ?? { kind: 'user', path: here.path } };
        return local ? root : this.select(root, node.name, undefined);
      }
      case 'enum':
        return this.enumMember(node);
      case 'list':
        return this.list(node.items);
      case 'unary':
        return applyUnary(node.operator, this.check(node.operand));
      case 'binary': {
        const [left, right] = [this.check(node.left), this.check(node.right)];
        const onFloats = node.operator === '%' && (left.type.kind === 'float' || right.type.kind === 'float');
        return applyBinary(onFloats && this.typeOnly ? '/' : node.operator, left, right);
      }
      case 'ternary':
        return applyTernary(this.check(node.condition), this.check(node.then), this.check(node.else));
      case 'member':
        return this.select(this.check(node.object), node.name, node.object, node.args);
      case 'index': {
        const object = this.check(node.object);
        return applyIndex(object, this.check(node.index), elementOf(object.type));
      }
      case 'cast':
        return this.cast(node.operand, model.resolveType(node.type, here));
      case 'sizeof':
      case 'bitsizeof':
        return this.size(() => model.bitSizeOf(model.resolveType(node.type, here)), node.kind === 'sizeof' ? 8 : 1);
    }
  }

  private interpolate(part: Ast): Expr {
    const node = this.check(part);
    if (node.type.kind === 'string') return node;
    if (node.type.kind === 'int') return call('int.to_s', STRING, node);
    throw new ExpressionError(`an f-string takes integers and strings, not ${describeType(node.type)}.`, part.at);
  }

  private enumMember(node: AstNode<'enum'>): Expr {
    const { path, members } = this.scope.model.resolveEnum(node.enum, this.scope.type);
    const value = members.get(node.member);
    if (value !== undefined)
      return constant({ kind: 'enum', path }, { kind: 'enum', path, member: node.member, value });
    const hint = didYouMean(node.member, members.keys());
    throw new ExpressionError(`the enum \`${path.join('::')}\` has no member \`${node.member}\`.${hint}`);
  }

  /** A list is a byte array when the compiler types each item as one byte: `[1, 2]`, but not `[0 + 1, 2]`. */
  private list(nodes: Ast[]): Expr {
    const items = nodes.map((item) => this.check(item));
    const element = items.reduce((type, item) => commonType(type, item.type), items[0]?.type ?? U1);
    if (sameType(element, U1) || sameType(element, S1)) return { kind: 'list', type: BYTES, items };
    return {
      kind: 'list',
      type: { kind: 'array', element },
      items: element.kind === 'float' ? items.map(asFloat) : items,
    };
  }

  private cast(node: Ast, type: KsType): Expr {
    const element = elementOf(type);
    if (node.kind === 'list' && element) {
      return { kind: 'list', type, items: node.items.map((item) => this.cast(item, element)) };
    }
    const operand = this.check(node);
    if (this.typeOnly || canCast(operand.type, type)) {
      return { kind: 'cast', type, operand: type.kind === 'float' ? asFloat(operand) : operand };
    }
    const hint = type.kind === 'int' && methodNamesOf(operand.type).includes('to_i') ? ' Use `.to_i`.' : '';
    throw new ExpressionError(`${describeType(operand.type)} cannot be cast to ${describeType(type)}.${hint}`);
  }

  private size(measure: () => number | undefined, bitsPerUnit: number): Expr {
    const bits = this.typeOnly ? 0 : measure();
    if (bits === undefined) throw new ExpressionError('this has no fixed size.');
    return integer(Math.ceil(bits / bitsPerUnit));
  }

  /** Types `object.name`. `written` is the object's source, for messages. It is undefined for a bare name. */
  private select(object: Expr, name: string, written: Ast | undefined, args?: Ast[]): Expr {
    const { model } = this.scope;
    if (name === '_sizeof') {
      return this.size(() => model.bitSizeOf(object.type, object.kind === 'field' ? object.field : undefined), 8);
    }
    const given = (args ?? []).map((arg) => this.check(arg));
    const found = args ? undefined : model.fieldOf(object.type, name);
    if (found) return { kind: 'field', object, ...found };
    const result = applyMethod(object, name, given);
    if (result) return result;
    const unportable = UNPORTABLE_METHODS.get(`${object.type.kind}.${name}`);
    if (unportable && this.typeOnly) return { kind: 'cast', type: unportable, operand: object };
    if (unportable) throw new ExpressionError(`\`${name}\` cannot be used in a test: most targets do not have it.`);
    throw new ExpressionError(this.explainUnknown(object, name, written, args !== undefined));
  }

  private explainUnknown(object: Expr, name: string, written: Ast | undefined, called: boolean): string {
    const { type } = object;
    const subject = written ? printExpression(written) : this.scope.type.path.join('::');
    if (type.kind === 'any' || type.kind === 'struct') {
      return `\`${subject}\` is ${describeType(type)}. Say which: \`${subject}.as<TYPE>.${name}\`.`;
    }
    if (type.kind !== 'user') {
      const names = methodNamesOf(type);
      const hint = didYouMean(name, names) || ` It has: ${names.join(', ')}.`;
      return `\`${subject}\` is ${describeType(type)}, which has no \`${name}\`.${hint}`;
    }
    const members = this.scope.model.memberNamesOf(type.path);
    if (!members) return `\`${subject}\` has the opaque type \`${type.path.join('::')}\`, and no format has that id.`;
    if (called) return `\`${subject}\` has no method \`${name}\`. A field takes no parentheses.`;
    const hint = didYouMean(name, [...members, '_io', '_parent', '_root']);
    return `\`${subject}\` has no field \`${name}\`.${hint}`;
  }
}

/** Constants are not computed. Throws an `ExpressionError`, or a `BrokenFormat` where the fault is in a `.ksy`. */
export function checkExpression(node: Ast, scope: ExpressionScope): Expr {
  return new Checker(scope, false).check(node);
}

/** The type that the compiler gives an expression of a `.ksy`. */
export function typeOfExpression(node: Ast, scope: ExpressionScope): KsType {
  return new Checker(scope, true).check(node).type;
}
