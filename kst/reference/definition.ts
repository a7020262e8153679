/** The keys of one member of a `.ksy`, and the means to turn those that hold expressions into functions. */
import { ExpressionError, type Ast } from '../expression/ast.js';
import { typeOfExpression } from '../expression/checker.js';
import { parseExpression } from '../expression/parser.js';
import { BOOL, describeType, INT } from '../expression/types.js';
import { isMapping, metaOf, textOf, type Mapping, type Member, type TypeSpec } from '../ksy/declarations.js';
import type { Model, Scope } from '../ksy/model.js';
import type { KsType } from '../plan.js';
import { compileExpression, condition } from './expressions.js';
import { asNumber } from './operators.js';
import type { Stream } from './stream.js';
import type { Evaluate, Struct, StructType, Value } from './values.js';

/** Reads one item of a member from `io`. `index` is `_index`. */
export type ReadItem<Result = Value> = (self: Struct, io: Stream, index: number) => Result;

/** The formats that are being prepared. */
export interface Loader {
  model: Model;
  /** The result may still lack its attributes, since types can contain each other. It has them before any reading. */
  typeFor(spec: TypeSpec, user: Member): StructType;
}

/** A key of `meta`, from the type itself or else from the nearest type around it. */
export function inheritedMeta(model: Model, type: TypeSpec, key: string): unknown {
  const own = ownMeta(model, type)[key];
  return own === undefined && type.outer ? inheritedMeta(model, type.outer, key) : own;
}

export function ownMeta(model: Model, type: TypeSpec): Mapping {
  const step = (node: unknown, name: PropertyKey): unknown => (isMapping(node) ? node[String(name)] : undefined);
  return metaOf(type.location.reduce(step, model.formats.get(type.path[0] ?? '')?.document));
}

export function parseKey(source: unknown, key: string): Ast {
  const text = textOf(source);
  if (text === undefined) throw new ExpressionError(`\`${key}\` must be an expression.`);
  return parseExpression(text);
}

/** Splits `name(first, second)`, as `type` and `process` are written. */
export function parseCall(source: string): { name: string; args: Ast[] } {
  const open = source.indexOf('(');
  if (open < 0) return { name: source.trim(), args: [] };
  const list = parseExpression(`[${source.slice(open + 1).replace(/\)\s*$/, '')}]`);
  return { name: source.slice(0, open).trim(), args: list.kind === 'list' ? list.items : [list] };
}

/** Throws an `ExpressionError` for an expression that has no type, or not the wanted one. */
export function checkedExpression(node: Ast, scope: Scope, wanted?: KsType): Evaluate {
  const type = typeOfExpression(node, scope);
  if (wanted && type.kind !== wanted.kind && type.kind !== 'any') {
    throw new ExpressionError(`${describeType(wanted)} is needed, but this is ${describeType(type)}.`);
  }
  return compileExpression(node, scope);
}

export class Definition {
  readonly keys: Mapping;
  readonly model: Model;
  readonly scope: Scope;
  /** The member's type, or that of its items if it repeats. */
  readonly itemType: KsType;

  constructor(
    readonly member: Member,
    readonly slot: number,
    readonly loader: Loader,
  ) {
    this.keys = member.keys;
    this.model = loader.model;
    const { type } = this.model.typedField(member);
    this.itemType = member.repeated && type.kind === 'array' ? type.element : type;
    const locals = new Map(Object.entries({ _: this.itemType, ...(member.repeated && { _index: INT }) }));
    this.scope = { model: this.model, type: member.owner, locals };
  }

  /** The same member, as if it lacked these keys. */
  without(...omitted: string[]): Definition {
    const keys = Object.entries(this.keys).filter(([key]) => !omitted.includes(key));
    return new Definition({ ...this.member, keys: Object.fromEntries(keys) }, this.slot, this.loader);
  }

  meta(key: string): unknown {
    return inheritedMeta(this.model, this.member.owner, key);
  }

  expression(key: string, wanted?: KsType): Evaluate {
    return checkedExpression(parseKey(this.keys[key], key), this.scope, wanted);
  }

  condition(key: string, source = this.keys[key]): Evaluate<boolean> {
    const node = parseKey(source, key);
    return condition(checkedExpression(node, this.scope, BOOL), node);
  }

  /** For `size`, `pos` and `repeat-expr`. */
  number(key: string): Evaluate<number> {
    const evaluate = this.expression(key, INT);
    return (self, index, item) => asNumber(evaluate(self, index, item), self.io.state.decisions);
  }
}
