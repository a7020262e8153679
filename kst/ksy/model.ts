/** The types of a suite's formats. Each is worked out when first needed, so a fault fails only the tests that reach it. */
import type { Problem } from '../../support/errors.js';
import type { YamlPath } from '../../support/yaml.js';
import { ExpressionError, type Ast, type TypeName } from '../expression/ast.js';
import { typeOfExpression } from '../expression/checker.js';
import type { ExpressionScope, TypeLookup } from '../expression/scope.js';
import { parseExpression, parseTypeName } from '../expression/parser.js';
import { builtInType, BYTES, combineTypes, isObject, STREAM, STRING, STRUCT } from '../expression/types.js';
import type { Field, Format, KsType, TypePath } from '../plan.js';
import { isMapping, metaOf, readDeclarations, textOf, typeNamesOf, typesWithin } from './declarations.js';
import type { EnumSpec, Member, TypeSpec } from './declarations.js';
import { parseKsy } from './document.js';
import { importsOf } from './imports.js';
import { descend, findEnum, findType, notFound, type Roots } from './names.js';
import { bitSizeOfMember, bitSizeOfType } from './sizes.js';

/** The longest chain of value instances, sizes or parents in which each depends on the next. */
export const MAX_DEPENDENCY_DEPTH = 100;

/** An expression cannot be typed because of a fault in a `.ksy`. */
export class BrokenFormat extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export interface Case {
  /** As the compiler reads it: `1` for `0x01`. `_` is the default. */
  label: string;
  type: KsType;
  /** False for the raw bytes that a sized switch keeps when no case matches. */
  written: boolean;
}

export interface TypedField {
  type: KsType;
  field: Field;
}

/** Where an expression is written, for code that needs the whole model. */
export interface Scope extends ExpressionScope {
  model: Model;
  type: TypeSpec;
}

function cached<Key, Item>(cache: Map<Key, Item>, key: Key, compute: () => Item): Item {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Item;
}

export class Model implements TypeLookup {
  private readonly declarations = new Map<string, ReturnType<typeof readDeclarations>>();
  private readonly documents = new Map<Format, ReturnType<typeof parseKsy>>();
  private readonly fields = new Map<Member, TypedField>();
  private readonly usages = new Map<string, Map<TypeSpec, Member[]>>();
  private readonly parents = new Map<TypeSpec, KsType>();
  private readonly pending = new Set<Member>();

  constructor(readonly formats: ReadonlyMap<string, Format>) {}

  private declarationsOf(id: string): ReturnType<typeof readDeclarations> | undefined {
    const format = this.formats.get(id);
    return format && cached(this.declarations, id, () => readDeclarations(id, format.document));
  }

  readonly rootOf: Roots = (id) => this.declarationsOf(id)?.root;

  /** Undefined for an opaque type that is not a format of the suite. */
  typeAt([id = '', ...names]: TypePath): TypeSpec | undefined {
    return descend(this.rootOf(id), names);
  }

  enumAt(path: TypePath): EnumSpec | undefined {
    return this.typeAt(path.slice(0, -1))?.enums.get(path.at(-1) ?? '');
  }

  memberOf({ owner, name }: Field): Member | undefined {
    return this.typeAt(owner)?.members.get(name);
  }

  memberNamesOf(path: TypePath): string[] | undefined {
    const type = this.typeAt(path);
    return type && [...type.members.keys()];
  }

  bitSizeOf(type: KsType, field?: Field): number | undefined {
    const member = field && this.memberOf(field);
    return member ? bitSizeOfMember(this, member) : bitSizeOfType(this, type);
  }

  /** Parses the file again, since a `Format` keeps no positions. */
  placeOf(id: string, location: YamlPath): Omit<Problem, 'message'> {
    const format = this.formats.get(id);
    if (!format || format.problem) return { file: format?.file ?? id };
    return cached(this.documents, format, () => parseKsy(format.text, format.file)).placeOf(location, 'key');
  }

  /** The first fault in the shape of a format, or an import that was not found. */
  flawOf({ id, problem, document, imports }: Format): Problem | undefined {
    if (problem) return problem;
    const lost = importsOf(document).find((written) => !imports.some(({ path }) => path === written.path));
    const flaw = lost
      ? { ...lost, message: `the import \`${lost.path}\` was not found.` }
      : this.declarationsOf(id)?.flaws[0];
    return flaw && { ...this.placeOf(id, flaw.location), message: flaw.message };
  }

  /** The type that a cast or a parameter names. */
  resolveType(name: TypeName, from: TypeSpec): KsType {
    const builtIn = name.absolute ? undefined : builtInType(name.names.join('::'));
    const element = builtIn ?? this.resolveUserType(name, from);
    return name.array ? { kind: 'array', element } : element;
  }

  private resolveUserType(name: TypeName, from: TypeSpec): KsType {
    const found = findType(name, from, this.rootOf);
    if (found) return { kind: 'user', path: found.path };
    const opaque = metaOf(this.formats.get(from.path[0] ?? '')?.document)['ks-opaque-types'] === true;
    if (opaque) return { kind: 'user', path: name.names };
    throw notFound('type', name, from, this.rootOf);
  }

  resolveEnum(name: TypeName, from: TypeSpec): EnumSpec {
    const found = findEnum(name, from, this.rootOf);
    if (!found) throw notFound('enum', name, from, this.rootOf);
    return found;
  }

  /** Runs `compute` for a member. An error in it, or a cycle, becomes a `BrokenFormat` at that member's line. */
  within<Result>(member: Member, compute: () => Result): Result {
    const broken = (message: string): BrokenFormat =>
      new BrokenFormat({ ...this.placeOf(member.owner.path[0] ?? '', member.location), message });
    if (this.pending.has(member)) throw broken(`\`${member.name}\` depends on itself.`);
    if (this.pending.size >= MAX_DEPENDENCY_DEPTH) {
      throw broken(
        `\`${member.name}\` ends a chain of more than ${MAX_DEPENDENCY_DEPTH} members that need each other.`,
      );
    }
    this.pending.add(member);
    try {
      return compute();
    } catch (error) {
      // A chain within the limit can still overflow the stack, if each of its links is a deep expression.
      if (error instanceof RangeError) throw broken(`\`${member.name}\` is nested too deeply.`);
      throw error instanceof ExpressionError ? broken(error.message) : error;
    } finally {
      this.pending.delete(member);
    }
  }

  /** The syntax tree of a key such as `value`, `if` or `size`. */
  expressionOf({ keys }: Member, key: string): Ast {
    const source = textOf(keys[key]);
    if (source === undefined) throw new ExpressionError(`\`${key}\` must be an expression.`);
    return parseExpression(source);
  }

  /** The type of one item of a member, before `enum` applies. `name` is its `type`, or that of one of its cases. */
  storedType(member: Member, name: string | undefined): KsType {
    const { owner, role, keys } = member;
    if (role === 'value-instance') {
      return typeOfExpression(this.expressionOf(member, 'value'), { model: this, type: owner });
    }
    if (name === undefined) return BYTES;
    if (/^b1(le|be)?$/.test(name) && 'enum' in keys) return { kind: 'int', form: 'bits', size: 1 };
    if (role === 'param') return this.resolveType(parseTypeName(name), owner);
    if (name === 'str' || name === 'strz') return STRING;
    // `bool`, `io` and the like are built in only for casts and parameters.
    const number = /^[usfb]\d/.test(name) ? builtInType(name, owner.byteOrder) : undefined;
    return number ?? this.resolveUserType(parseTypeName(name), owner);
  }

  private itemType(member: Member, name: string | undefined): KsType {
    const stored = this.storedType(member, name);
    const enumName = textOf(member.keys.enum);
    if (enumName === undefined) return stored;
    return { kind: 'enum', path: this.resolveEnum(parseTypeName(enumName), member.owner).path };
  }

  /** The cases of a switched member; none for any other. */
  casesOf(member: Member): Case[] {
    const { keys } = member;
    if (!isMapping(keys.type)) return [];
    const cases = this.within(member, () =>
      typeNamesOf(member).map(([label = '', name]) => ({ label, type: this.itemType(member, name), written: true })),
    );
    const keepsBytes = ('size' in keys || keys['size-eos'] === true) && !cases.some(({ label }) => label === '_');
    return keepsBytes ? [...cases, { label: '_', type: BYTES, written: false }] : cases;
  }

  /** The member's whole type, with `repeat` and `enum` applied, and how a plan describes it. */
  typedField(member: Member): TypedField {
    return cached(this.fields, member, () => {
      const { name, owner, role, conditional, repeated, delimited } = member;
      const field: Field = { name, owner: owner.path, role, conditional, repeated };
      const cases = this.casesOf(member);
      const types = cases.map(({ type }) => type);
      let element: KsType;
      if (cases.length > 0) {
        field.switched = { cases: types, hasDefault: cases.some(({ label }) => label === '_'), sized: delimited };
        element = types.reduce(combineTypes);
      } else element = this.within(member, () => this.itemType(member, typeNamesOf(member)[0]?.[1]));
      return { field, type: repeated ? { kind: 'array', element } : element };
    });
  }

  /** What `name` is on a value of this type: a member, `_raw_` and a member, `_io`, `_parent` or `_root`. */
  fieldOf(object: KsType, name: string): TypedField | undefined {
    if (!isObject(object)) return undefined;
    const owner = object.kind === 'user' ? object.path : [];
    const spec = this.typeAt(owner);
    const field: Field = { name, owner, role: 'special', conditional: false, repeated: false };
    if (name === '_io') return { field, type: STREAM };
    if (name === '_parent') return { field, type: spec ? this.parentOf(spec) : STRUCT };
    if (name === '_root') return spec && { field, type: { kind: 'user', path: owner.slice(0, 1) } };
    const member = spec?.members.get(name);
    if (member) return this.typedField(member);
    const parsed = name.startsWith('_raw_') ? spec?.members.get(name.slice('_raw_'.length)) : undefined;
    if (!parsed || !this.keepsRawBytes(parsed)) return undefined;
    const { conditional, repeated } = parsed;
    return { field: { ...field, conditional, repeated }, type: repeated ? { kind: 'array', element: BYTES } : BYTES };
  }

  private keepsRawBytes(member: Member): boolean {
    if (!member.delimited) return false;
    return 'process' in member.keys || typeNamesOf(member).some(([, name]) => isObject(this.storedType(member, name)));
  }

  /** The type of `_parent`: the type that uses this one, or `struct` when several or none do. */
  parentOf(type: TypeSpec): KsType {
    if (!type.outer || this.parents.has(type)) return this.parents.get(type) ?? STRUCT;
    const parents = (this.usagesIn(type.path[0] ?? '').get(type) ?? []).flatMap((member): KsType[] => {
      // The compiler disregards `parent` on a switch when it derives the type.
      if (!('parent' in member.keys) || isMapping(member.keys.type)) return [{ kind: 'user', path: member.owner.path }];
      if (textOf(member.keys.parent) === 'false' || this.pending.has(member)) return [];
      const scope = { model: this, type: member.owner };
      return [this.within(member, () => typeOfExpression(this.expressionOf(member, 'parent'), scope))];
    });
    const parent = parents.length > 0 ? parents.reduce(combineTypes) : STRUCT;
    if (this.pending.size === 0) this.parents.set(type, parent);
    return parent;
  }

  /** For each type, the members of this format that parse it. */
  private usagesIn(id: string): Map<TypeSpec, Member[]> {
    return cached(this.usages, id, () => {
      const usages = new Map<TypeSpec, Member[]>();
      const root = this.rootOf(id);
      for (const member of (root ? typesWithin(root) : []).flatMap((type) => [...type.members.values()])) {
        for (const [, name] of member.role === 'param' ? [] : typeNamesOf(member)) {
          const used = name && findType({ names: name.split('::') }, member.owner, this.rootOf);
          if (used) cached(usages, used, () => []).push(member);
        }
      }
      return usages;
    });
  }
}
