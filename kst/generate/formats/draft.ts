/**
 * A type while it is generated. Each member is added with a function that writes data for it, so a format and its
 * data agree by construction. The reference interpreter then says what the values are.
 */
import type { Mapping } from '../../ksy/declarations.js';
import type { Random } from '../random.js';
import type { Choices } from './choices.js';
import type { Piece } from './pieces.js';

export type Keys = Record<string, unknown>;

/** What the writer remembers of one object: the values that later members depend on. */
export interface WrittenObject {
  values: Map<string, Remembered>;
  parent: WrittenObject | undefined;
  root: WrittenObject | undefined;
  /** The byte order of numbers that do not name one. */
  littleEndian: boolean;
  depth: number;
  random: Random;
  /** While it is set, the next value with a `valid` is made to break it. */
  wish: { invalidValue: boolean };
}

export type Remembered = number | WrittenObject | undefined;

export interface EnumDraft {
  path: string[];
  members: [value: number, name: string][];
}

/**
 * A value that decides something, such as a count or a case. To the writer each is a number from 0 to 3, or to 1 for a
 * boolean. In the format it may also be an enum, or one of four strings or byte arrays.
 */
export interface Control {
  kind: 'int' | 'bool' | 'enum' | 'text' | 'bytes';
  enum?: EnumDraft;
  /** Its path, such as `_parent.flag2`. */
  source: string;
  value(object: WrittenObject): number;
}

export interface Param {
  name: string;
  /** Absent for a parameter that is only handed in, and decides nothing. */
  control?: Pick<Control, 'kind' | 'enum'>;
  /** The argument, for one that is not a control. */
  argument?: { source: string; value(object: WrittenObject): Remembered };
}

export type ValueKind = 'int' | 'float' | 'bool' | 'enum' | 'text' | 'bytes' | 'object' | 'mixed';

/** A member that expressions can use. */
export interface FieldDraft {
  name: string;
  kind: ValueKind;
  repeated: boolean;
  /** Its `if`. */
  condition?: string;
  /** As a parameter would declare one item of it, where that is the same in every type. */
  paramType?: string;
  /** An object's type. */
  type?: TypeDraft;
  /** For a switch: the condition under which it holds each user type. */
  cases?: { condition: string; type: TypeDraft }[];
}

export interface FileDraft {
  id: string;
  imports: Set<string>;
  /** Types that need nothing from their parent, so that any member can use them again. */
  reusable: TypeDraft[];
  enums: EnumDraft[];
}

/** What all types of one format share. */
export interface FormatDraft {
  choices: Choices;
  /** The top-level type of each file. The format's own is first. */
  roots: TypeDraft[];
  /** Fills a new type with members. It is passed in, since types and members are made of each other. */
  fill(type: TypeDraft, mayReadToEnd: boolean): void;
}

export class TypeDraft {
  readonly meta: Keys = {};
  readonly params: Param[] = [];
  readonly paramKeys: Keys[] = [];
  readonly seq: Keys[] = [];
  readonly instances: Record<string, Keys> = {};
  readonly types: TypeDraft[] = [];
  readonly enums: EnumDraft[] = [];
  readonly controls: Control[] = [];
  readonly fields: FieldDraft[] = [];
  /** Each writes one member, in the order of `seq`. */
  readonly writers: ((object: WrittenObject) => Piece[])[] = [];
  /** The default for numbers. A type inherits it from the one that it is declared in. */
  byteOrder: 'le' | 'be' | 'calculated' | undefined;
  /** Where this type's own `meta/endian` is a switch. */
  chooseByteOrder: ((object: WrittenObject) => boolean) | undefined;
  /** Its bit fields use one order, since the user guide does not say what a change within a byte does. */
  bitOrder: 'le' | 'be' = 'be';
  /** It names no `_parent` and no `_root`. */
  isIndependent = true;
  /** Its last member reads to the end of the stream. */
  readsToEnd = false;

  constructor(
    readonly format: FormatDraft,
    readonly file: FileDraft,
    readonly path: string[],
    /** The type that it is declared in. */
    readonly outer: TypeDraft | undefined,
    /** How many objects are around one of this type. */
    readonly depth: number,
  ) {
    this.byteOrder = outer?.byteOrder;
    outer?.types.push(this);
  }

  get choices(): Choices {
    return this.format.choices;
  }

  get random(): Random {
    return this.format.choices.random;
  }

  get top(): TypeDraft {
    return this.outer?.top ?? this;
  }

  /** A key of `meta`, from this type or one that it is declared in. */
  inherited(key: string): unknown {
    return this.meta[key] ?? this.outer?.inherited(key);
  }

  /** How this type names another type or an enum. It adds the import, if one is needed. */
  refer(path: readonly string[]): string {
    const [id = '', ...inside] = path;
    if (id !== this.file.id) this.file.imports.add(id);
    if (id !== this.file.id || inside.length === 0) return path.join('::');
    const isInScope = path.slice(0, -1).every((name, at) => this.path[at] === name);
    return isInScope ? (path.at(-1) ?? '') : inside.join('::');
  }

  toDocument(): Mapping {
    const named = <Item extends { path: string[] }>(items: Item[], content: (item: Item) => unknown): Keys =>
      Object.fromEntries(items.map((item) => [item.path.at(-1), content(item)]));
    const { id, imports } = this.file;
    const sections = {
      meta: this.outer ? this.meta : { id, ...this.meta, ...(imports.size > 0 && { imports: [...imports] }) },
      params: this.paramKeys,
      seq: this.seq,
      instances: this.instances,
      types: named(this.types, (type) => type.toDocument()),
      enums: named(this.enums, ({ members }) => Object.fromEntries(members)),
    };
    return Object.fromEntries(Object.entries(sections).filter(([, section]) => Object.keys(section).length > 0));
  }
}

/** The top-level type of a new file. */
export function newFile(format: FormatDraft, id: string, depth: number): TypeDraft {
  const root = new TypeDraft(format, { id, imports: new Set(), reusable: [], enums: [] }, [id], undefined, depth);
  format.roots.push(root);
  return root;
}

export function newImport({ format, depth }: TypeDraft): TypeDraft {
  return newFile(format, `${format.roots[0]?.file.id}_lib${format.roots.length}`, depth + 1);
}

/** One value of a member, as it was written. */
export interface WrittenItem {
  pieces: Piece[];
  /** A small integer, the length of a string or byte array, or an object. Conditions are computed from it. */
  value?: Remembered;
}

/** What a member reads once, apart from its `id`, `if` and `repeat`. */
export interface Item extends Omit<FieldDraft, 'name' | 'repeated' | 'condition'> {
  keys: Keys;
  /** The start of its name. */
  stem: string;
  write(object: WrittenObject, index: number): WrittenItem;
  readsToEnd?: boolean;
  /** A condition on `_` that is true for about half of its values. */
  until?: { source: string; holds(value: Remembered): boolean };
  /** Adds what must come right after the member. */
  after?(): void;
}

/** Where an item is read, which limits what it may be. */
export interface Position {
  /** Nothing follows it in its stream. */
  mayReadToEnd: boolean;
  repeated: boolean;
  /** It is read exactly once, in `seq`. */
  isPlain: boolean;
  /** The `repeat-expr` of its member. */
  count?: { source: string; value(object: WrittenObject): number };
}
