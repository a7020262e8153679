/** Finds, in the text of a format, the values of each field that are likely to change how data is read. */
import { childrenOfAst, ExpressionError, type Ast } from '../../expression/ast.js';
import { parseExpression } from '../../expression/parser.js';
import { isMapping, textOf, type Member, type TypeSpec } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import { ownMeta } from '../../reference/definition.js';
import { contentsOf } from '../../reference/regions.js';
import { membersOf, typesReadBy } from '../constructs.js';
import { expressionsOf, expressionsOfSwitch, wordsOf } from '../expression-keys.js';

/** A number, or the bytes of a string or byte array. */
export type Hint = bigint | Uint8Array;

function literalsOf(node: Ast, model: Model, scope: TypeSpec, isTop = false): Hint[] {
  if (node.kind === 'int') return [node.value];
  if (node.kind === 'string') return [Buffer.from(node.value)];
  if (node.kind === 'unary' && node.operator === '-' && node.operand.kind === 'int') return [-node.operand.value];
  if (node.kind === 'enum') return [model.resolveEnum(node.enum, scope).members.get(node.member) ?? 0n];
  const inner = childrenOfAst(node).flatMap((child) => literalsOf(child, model, scope));
  const isBytes = node.kind === 'list' && node.items.every(({ kind }) => kind === 'int');
  return isBytes ? [Uint8Array.from(inner.map(Number)), ...(isTop ? inner : [])] : inner;
}

/** Fields are known by name alone. A hint for the wrong field of a name only costs a try. */
export class Hints {
  private readonly values = new Map<string, Map<string, Hint>>();
  /** The names that a value instance or a parameter gets its value from. */
  private readonly sources = new Map<string, Set<string>>();

  constructor(private readonly model: Model) {
    const members = membersOf(model);
    for (const member of members) this.findSources(member);
    for (const member of members) {
      const { keys, name, owner } = member;
      if ('contents' in keys) this.add(name, contentsOf(keys.contents));
      for (const source of expressionsOf(keys)) this.addLiterals(source, owner, []);
      for (const source of expressionsOf({ valid: keys.valid, 'repeat-until': keys['repeat-until'] })) {
        this.addLiterals(source, owner, [name]);
      }
      if (isMapping(keys.valid) && 'in-enum' in keys.valid) this.addEnumMembers(member);
    }
    for (const type of new Set(members.map(({ owner }) => owner))) {
      for (const source of expressionsOfSwitch(ownMeta(model, type).endian)) this.addLiterals(source, type, []);
    }
  }

  /** The names of the fields that an expression depends on, through value instances and parameters too. */
  namesBehind(source: unknown): Set<string> {
    const names = new Set(wordsOf(textOf(source) ?? ''));
    for (const name of names) for (const other of this.sources.get(name) ?? []) names.add(other);
    return names;
  }

  /** Empty for a field that no expression uses. */
  for({ name }: Member): Hint[] {
    return [...(this.values.get(name)?.values() ?? [])];
  }

  private findSources(member: Member): void {
    const add = (name: string, sources: string[]): void => {
      this.sources.set(name, new Set([...(this.sources.get(name) ?? []), ...sources.flatMap(wordsOf)]));
    };
    if (member.role === 'value-instance') add(member.name, expressionsOf({ value: member.keys.value }));
    const params = typesReadBy(member, this.model).flatMap((type) => [...type.members.values()]);
    for (const { name, role } of params) if (role === 'param') add(name, expressionsOf({ type: member.keys.type }));
  }

  private add(name: string, hint: Hint): void {
    const known = this.values.get(name) ?? new Map<string, Hint>();
    this.values.set(name, known.set(`${typeof hint} ${hint}`, hint));
  }

  private addEnumMembers(member: Member): void {
    const { type } = this.model.typedField(member);
    const item = type.kind === 'array' ? type.element : type;
    const [first] = (item.kind === 'enum' && this.model.enumAt(item.path)?.members.values()) || [];
    if (first !== undefined) this.add(member.name, first);
  }

  private addLiterals(source: string, scope: TypeSpec, more: string[]): void {
    let literals: Hint[] = [];
    try {
      literals = literalsOf(parseExpression(source), this.model, scope, true);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
    }
    const neighbours = /[<>]/.test(source)
      ? literals.flatMap((hint) => (typeof hint === 'bigint' ? [hint + 1n, hint - 1n] : []))
      : [];
    for (const name of [...this.namesBehind(source), ...more]) {
      for (const hint of [...literals, 0n, 1n, 2n, ...neighbours]) this.add(name, hint);
    }
  }
}
