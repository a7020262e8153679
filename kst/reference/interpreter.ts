/**
 * The reference interpreter: reads bytes as a `.ksy` describes them, with no compiler and no Kaitai runtime. Each
 * member of a format is turned into a function once. To read the definition of the language, go from here to
 * `members.ts`, `repeats.ts`, `items.ts` and `expressions.ts`.
 */
import type { YamlPath } from '../../support/yaml.js';
import { ExpressionError } from '../expression/ast.js';
import { typesWithin, type Member, type TypeSpec } from '../ksy/declarations.js';
import { BrokenFormat, Model } from '../ksy/model.js';
import type { Constant, Format } from '../plan.js';
import { closureOf } from '../suite/formats.js';
import type { Decisions } from './decisions.js';
import { Definition, type Loader } from './definition.js';
import { asReadError, type ReadError } from './errors.js';
import { Budget, DEFAULT_LIMITS, type Limits } from './limits.js';
import { attributeOf } from './members.js';
import { fromConstant } from './spelling.js';
import type { Observer } from './state.js';
import { Source, Stream } from './stream.js';
import { byteOrderChooser, readSeq } from './user-types.js';
import { SLOTS_PER_MEMBER, Struct, type StructType } from './values.js';

export interface ReadOptions {
  /** The arguments of the top-level type, as in `Test.params`. */
  params?: readonly Constant[];
  limits?: Partial<Limits>;
  observer?: Observer;
  /** Steps over a field of `seq` that has a custom processor. The `unsupported` error then comes when it is used. */
  skipsCustomProcessors?: boolean;
}

export interface Reading {
  /** After an error it holds the fields that were read before it. */
  root: Struct;
  /** Why the top-level `seq` could not be read to its end. An instance throws its own error when it is used. */
  error: ReadError | undefined;
  /** It grows as instances are read. */
  decisions: Decisions;
}

/** One for each set of formats. It keeps what it has prepared, so use it for many readings. */
export class Interpreter {
  readonly model: Model;
  private readonly types = new Map<TypeSpec, StructType>();
  /** By format id: the error that preparing it ended with, if any. */
  private readonly prepared = new Map<string, BrokenFormat | undefined>();
  /** By format id: the other formats whose types it reads, each with a member that does. */
  private readonly uses = new Map<string, Map<string, Member>>();
  private readonly loaded = new Map<string, StructType>();

  constructor(formats: ReadonlyMap<string, Format>) {
    this.model = new Model(formats);
  }

  /** Prepares a format and its imports. Throws a `BrokenFormat` for one that has no meaning. */
  load(id: string): StructType {
    const known = this.loaded.get(id);
    if (known) return known;
    const format = this.model.formats.get(id);
    const root = this.model.rootOf(id);
    if (!format || !root) throw new Error(`there is no format \`${id}\``);
    const closure = closureOf(format, this.model.formats);
    for (const one of closure) this.prepareOnce(one);
    for (const [used, member] of closure.flatMap((one) => [...(this.uses.get(one.id) ?? [])])) {
      if (closure.some((one) => one.id === used)) continue;
      throw this.broken(member.owner, member.location, `\`${used}\` is not imported. Add it to \`meta/imports\`.`);
    }
    this.loaded.set(id, this.typeFor(root));
    return this.typeFor(root);
  }

  /** Reads the top-level `seq`. Throws as `load` does. `bytes` must not change while the reading is in use. */
  read(id: string, bytes: Uint8Array, options: ReadOptions = {}): Reading {
    const { params = [], limits, observer, skipsCustomProcessors = false } = options;
    const type = this.load(id);
    if (params.length !== type.params.length) throw new Error(`\`${id}\` takes ${type.params.length} parameters`);
    const budget = new Budget({ ...DEFAULT_LIMITS, ...limits });
    budget.addInput(bytes.length);
    const decisions: Decisions = new Set();
    const state = { budget, decisions, observer, skipsCustomProcessors };
    const root = new Struct(type, new Stream(state, new Source(bytes), 0, bytes.length));
    root.root = root;
    params.forEach(({ value }, at) => (root.slots[type.params[at]?.slot ?? 0] = fromConstant(value, this.model)));
    try {
      readSeq(root);
      return { root, error: undefined, decisions };
    } catch (error) {
      return { root, error: asReadError(error), decisions };
    }
  }

  private typeFor(spec: TypeSpec): StructType {
    const type = this.types.get(spec) ?? {
      spec,
      attributes: new Map(),
      params: [],
      seq: [],
      chooseByteOrder: undefined,
      emptySlots: Array.from({ length: spec.members.size * SLOTS_PER_MEMBER }, () => undefined),
    };
    this.types.set(spec, type);
    return type;
  }

  private prepareOnce(format: Format): void {
    if (!this.prepared.has(format.id)) {
      try {
        this.prepare(format);
        this.prepared.set(format.id, undefined);
      } catch (error) {
        if (!(error instanceof BrokenFormat)) throw error;
        this.prepared.set(format.id, error);
      }
    }
    const error = this.prepared.get(format.id);
    if (error) throw error;
  }

  private prepare(format: Format): void {
    const { model } = this;
    const flaw = model.flawOf(format);
    if (flaw) throw new BrokenFormat(flaw);
    const uses = new Map<string, Member>();
    this.uses.set(format.id, uses);
    const loader: Loader = {
      model,
      typeFor: (spec, user) => {
        uses.set(spec.path[0] ?? '', user);
        return this.typeFor(spec);
      },
    };
    const root = model.rootOf(format.id);
    for (const spec of root ? typesWithin(root) : []) this.prepareType(this.typeFor(spec), loader);
  }

  private prepareType(type: StructType, loader: Loader): void {
    const { spec, attributes } = type;
    const endian = [...spec.location, 'meta', 'endian'];
    type.chooseByteOrder = this.at(spec, endian, () => byteOrderChooser(this.model, spec));
    for (const member of spec.members.values()) {
      const slot = attributes.size * SLOTS_PER_MEMBER;
      const attribute = this.at(spec, member.location, () => attributeOf(new Definition(member, slot, loader)));
      attributes.set(member.name, attribute);
      if (member.role === 'param') type.params.push(attribute);
      if (member.role === 'seq') type.seq.push(attribute);
    }
  }

  /** Gives an error in the work its place in the `.ksy`. */
  private at<Result>(spec: TypeSpec, location: YamlPath, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof ExpressionError ? this.broken(spec, location, error.message) : error;
    }
  }

  private broken(spec: TypeSpec, location: YamlPath, message: string): BrokenFormat {
    return new BrokenFormat({ ...this.model.placeOf(spec.path[0] ?? '', location), message });
  }
}

const interpreters = new WeakMap<object, Interpreter>();

/** The one interpreter that all the jobs of a run share. */
export function interpreterOf({ formats }: { formats: ReadonlyMap<string, Format> }): Interpreter {
  const interpreter = interpreters.get(formats) ?? new Interpreter(formats);
  interpreters.set(formats, interpreter);
  return interpreter;
}
