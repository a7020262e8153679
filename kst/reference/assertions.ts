/**
 * Evaluates the assertions of a `.kst` on a reading. It uses the interpreter's own operators, and not the evaluator
 * that folded the expected values, so a mistake in either one shows as a failure.
 */
import { floatsMatch } from '../../support/floats.js';
import type { Model } from '../ksy/model.js';
import type { Expr, Operation } from '../plan.js';
import type { Decisions } from './decisions.js';
import type { Span } from './errors.js';
import { selector } from './expressions.js';
import { castTo, convert, itemAt, METHODS, type Method } from './methods.js';
import * as operators from './operators.js';
import { asCondition, asFloat, compare, equals, wrongOperand } from './operators.js';
import { fromConstant } from './spelling.js';
import { ComputedList, EnumValue, Float, List, Struct, type Value } from './values.js';

function binary(apply: operators.Binary): Method {
  return (left, [right = null], decisions) => apply(left, right, decisions);
}

function unary(apply: (value: Value, decisions: Decisions) => Value): Method {
  return (value, _, decisions) => apply(value, decisions);
}

function ordering(holds: (order: number) => boolean): Method {
  return binary((left, right, decisions) => holds(compare(left, right, decisions)));
}

const OPERATIONS: Record<Exclude<Operation, 'choose' | 'bool.and' | 'bool.or'>, Method> = {
  'int.add': binary(operators.add),
  'int.sub': binary(operators.subtract),
  'int.mul': binary(operators.multiply),
  'int.div': binary(operators.divide),
  'int.mod': binary(operators.modulo),
  'int.and': binary(operators.bitAnd),
  'int.or': binary(operators.bitOr),
  'int.xor': binary(operators.bitXor),
  'int.shl': binary(operators.shiftLeft),
  'int.shr': binary(operators.shiftRight),
  'int.neg': unary(operators.negate),
  'int.not': unary(operators.invert),
  'int.to_s': METHODS.to_s,
  'int.to_f': unary((value, decisions) => new Float(asFloat(value, decisions))),
  'float.add': binary(operators.add),
  'float.sub': binary(operators.subtract),
  'float.mul': binary(operators.multiply),
  'float.div': binary(operators.divide),
  'float.neg': unary(operators.negate),
  'float.to_i': METHODS.to_i,
  'number.eq': binary(equals),
  'number.lt': ordering((order) => order < 0),
  'number.le': ordering((order) => order <= 0),
  'number.gt': ordering((order) => order > 0),
  'number.ge': ordering((order) => order >= 0),
  'bool.not': unary((value, decisions) => !asCondition(value, decisions)),
  'bool.eq': binary(equals),
  'bool.to_i': METHODS.to_i,
  'string.concat': binary(operators.add),
  'string.compare': binary(compare),
  'string.length': METHODS.length,
  'string.reverse': METHODS.reverse,
  'string.substring': METHODS.substring,
  'string.to_i': METHODS.to_i,
  'bytes.compare': binary(compare),
  'bytes.length': METHODS.length,
  'bytes.at': binary(itemAt),
  'bytes.min': METHODS.min,
  'bytes.max': METHODS.max,
  'bytes.to_s': METHODS.to_s,
  'array.size': METHODS.size,
  'array.at': binary(itemAt),
  'array.min': METHODS.min,
  'array.max': METHODS.max,
  'enum.eq': binary(equals),
  'enum.to_i': METHODS.to_i,
  'stream.size': METHODS.size,
  'stream.pos': METHODS.pos,
  'stream.eof': METHODS.eof,
};

/** Evaluates expressions on one root object, and notes what they touch. */
export class AssertionEvaluator {
  /** The bytes of the last field or item that was looked at. They are unknown for a computed one. */
  span: Span | undefined;
  /** It looked at an absent field, or for an item that a repeated switch did not add. */
  metAbsence = false;
  private readonly decisions: Decisions;

  constructor(
    private readonly root: Struct,
    private readonly model: Model,
  ) {
    this.decisions = root.io.state.decisions;
  }

  /** Throws a `ReadError`. */
  evaluate(node: Expr): Value {
    switch (node.kind) {
      case 'constant':
        return fromConstant(node.value, this.model);
      case 'root':
        return this.root;
      case 'field':
        return this.field(this.evaluate(node.object), node.field.name);
      case 'cast':
        return castTo(node.type)(this.evaluate(node.operand), this.decisions);
      case 'list':
        return convert(new ComputedList(node.items.map((item) => this.evaluate(item))), node.type, this.decisions);
      case 'call':
        return this.call(node.operation, node.args);
    }
  }

  private field(object: Value, name: string): Value {
    if (!(object instanceof Struct))
      return wrongOperand(`an object with the field \`${name}\``, object, this.decisions);
    const value = selector(name)(object);
    this.span = object.type.attributes.has(name) ? object.spanOf(name) : undefined;
    if (value === null) this.metAbsence = true;
    return value;
  }

  private call(operation: Operation, nodes: Expr[]): Value {
    const argument = (index: number): Value => this.evaluate(nodes[index] as Expr);
    const holds = (index: number): boolean => asCondition(argument(index), this.decisions);
    if (operation === 'choose') return argument(holds(0) ? 1 : 2);
    if (operation === 'bool.and') return holds(0) && holds(1);
    if (operation === 'bool.or') return holds(0) || holds(1);
    const receiver = argument(0);
    const { span } = this;
    const args = nodes.slice(1).map((node) => this.evaluate(node));
    if (operation === 'array.at' && receiver instanceof List && Number(args[0]) >= receiver.length)
      this.metAbsence = true;
    const value = OPERATIONS[operation](receiver, args, this.decisions);
    this.span = span;
    if (operation === 'array.at' && receiver instanceof List) this.span = receiver.spanOf(Number(args[0]));

    return value;
  }
}

/** Whether `actual` meets an expectation. Values of different kinds never do, and an absent value meets none. */
export function meetsExpectation(actual: Value, expected: Value): boolean {
  if (actual instanceof Float) return expected instanceof Float && floatsMatch(actual.value, expected.value);
  if (actual instanceof Uint8Array) return expected instanceof Uint8Array && Buffer.compare(actual, expected) === 0;
  if (actual instanceof EnumValue) {
    return expected instanceof EnumValue && actual.spec === expected.spec && actual.value === expected.value;
  }
  if (!(actual instanceof List)) return typeof actual !== 'object' && actual === expected;
  if (!(expected instanceof List) || actual.length !== expected.length) return false;
  return expected.toArray().every((item, index) => meetsExpectation(actual.at(index), item));
}
