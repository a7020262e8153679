/** The methods of Kaitai's built-in types. */
import type { Expr, KsType, Operation } from '../plan.js';
import { ExpressionError } from './ast.js';
import { call, integer } from './nodes.js';
import { applyIndex } from './operators.js';
import { BOOL, describeType, INT, isNumber, STRING, U1 } from './types.js';

interface Method {
  /** Each list of argument types that it accepts. */
  takes: KsType['kind'][][];
  lower(receiver: Expr, args: Expr[]): Expr;
}

export function elementOf(type: KsType): KsType | undefined {
  return type.kind === 'array' ? type.element : type.kind === 'bytes' ? U1 : undefined;
}

function plain(operation: Operation, type: KsType, ...takes: KsType['kind'][]): Method {
  return { takes: [takes], lower: (receiver, args) => call(operation, type, receiver, ...args) };
}

function itemAt(index: (receiver: Expr) => Expr): Method {
  return { takes: [[]], lower: (receiver) => applyIndex(receiver, index(receiver), elementOf(receiver.type)) };
}

function ends(size: Operation): Record<string, Method> {
  return {
    size: plain(size, INT),
    first: itemAt(() => integer(0)),
    last: itemAt((receiver) => call('int.sub', INT, call(size, INT, receiver), integer(1))),
  };
}

function extreme(operation: Operation): Method {
  return {
    takes: [[]],
    lower(receiver) {
      const element = elementOf(receiver.type);
      if (element && (isNumber(element) || element.kind === 'string' || element.kind === 'bytes')) {
        return call(operation, element, receiver);
      }
      throw new ExpressionError(`the items of ${describeType(receiver.type)} have no order.`);
    },
  };
}

const METHODS: Partial<Record<KsType['kind'], Record<string, Method>>> = {
  int: { to_s: plain('int.to_s', STRING) },
  float: { to_i: plain('float.to_i', INT) },
  bool: { to_i: plain('bool.to_i', INT) },
  enum: { to_i: plain('enum.to_i', INT) },
  stream: { size: plain('stream.size', INT), pos: plain('stream.pos', INT), eof: plain('stream.eof', BOOL) },
  string: {
    length: plain('string.length', INT),
    reverse: plain('string.reverse', STRING),
    substring: plain('string.substring', STRING, 'int', 'int'),
    to_i: {
      takes: [[], ['int']],
      lower: (receiver, [radix]) => call('string.to_i', INT, receiver, radix ?? integer(10)),
    },
  },
  bytes: {
    ...ends('bytes.length'),
    length: plain('bytes.length', INT),
    min: plain('bytes.min', U1),
    max: plain('bytes.max', U1),
    to_s: {
      takes: [['string']],
      lower(receiver, [encoding]) {
        if (encoding?.kind === 'constant') return call('bytes.to_s', STRING, receiver, encoding);
        throw new ExpressionError('the encoding of `to_s` must be a string literal.');
      },
    },
  },
  array: { ...ends('array.size'), min: extreme('array.min'), max: extreme('array.max') },
};

export function methodNamesOf(type: KsType): string[] {
  return Object.keys(METHODS[type.kind] ?? {});
}

/** Undefined when the receiver has no method of that name. */
export function applyMethod(receiver: Expr, name: string, args: Expr[]): Expr | undefined {
  const method = methodNamesOf(receiver.type).includes(name) ? METHODS[receiver.type.kind]?.[name] : undefined;
  if (!method) return undefined;
  const given = `(${args.map(({ type }) => type.kind).join(', ')})`;
  const accepted = method.takes.map((kinds) => `(${kinds.join(', ')})`);
  if (accepted.includes(given)) return method.lower(receiver, args);
  throw new ExpressionError(`\`${name}\` takes ${accepted.join(' or ')}, but it is given ${given}.`);
}
