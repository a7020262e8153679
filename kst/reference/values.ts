/** The values that a reading is made of. Start at `Value`, then `Struct`. */
import type { EnumSpec, Member, TypeSpec } from '../ksy/declarations.js';
import type { TypePath } from '../plan.js';
import { ReadError, type Span } from './errors.js';
import { NOT_IN_FILE, type Stream } from './stream.js';

/** Always a `number` when that holds it exactly, so two equal integers are `===`. */
export type Int = number | bigint;

/** `null` is an absent value: a false `if`, or a switch with no matching case. */
export type Value = Int | Float | boolean | string | Uint8Array | EnumValue | List | Struct | Stream | null;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function toInt(value: bigint): Int {
  return value <= MAX_SAFE && value >= -MAX_SAFE ? Number(value) : value;
}

export function isInt(value: Value): value is Int {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** A float is wrapped, so that `2.0` is never taken for the integer `2`. */
export class Float {
  constructor(readonly value: number) {}
}

export class EnumValue {
  constructor(
    readonly spec: EnumSpec,
    readonly value: Int,
    /** Undefined for a number that the enum does not list. */
    readonly name: string | undefined,
  ) {}
}

export abstract class List {
  abstract readonly length: number;
  /** `index` must be from 0 to `length - 1`. */
  abstract at(index: number): Value;
  abstract spanOf(index: number): Span | undefined;

  toArray(): Value[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }
}

/** An array that an expression made. Its items are nowhere in the file. */
export class ComputedList extends List {
  readonly length: number;

  constructor(private readonly items: readonly Value[]) {
    super();
    this.length = items.length;
  }

  at(index: number): Value {
    return this.items[index] ?? null;
  }

  spanOf(): undefined {
    return undefined;
  }
}

/** Computes an expression on an object. `index` and `item` are `_index` and `_`, where those exist. */
export type Evaluate<Result = Value> = (self: Struct, index: number, item: Value) => Result;

/** A member, ready to be read. */
export interface Attribute {
  member: Member;
  /** Its place in `Struct.slots`. */
  slot: number;
  /** Reads or computes the value, and stores it in the object. */
  read(self: Struct): void;
  /** Throws the error of a field that was stepped over: one that has offsets and no value. */
  refuse?(): never;
}

/** A user type, ready to be read. */
export interface StructType {
  spec: TypeSpec;
  /** By name, in the order of `spec.members`. */
  attributes: Map<string, Attribute>;
  params: Attribute[];
  seq: Attribute[];
  /** Set where `meta/endian` is a switch. It returns true for little-endian. */
  chooseByteOrder: ((self: Struct) => boolean) | undefined;
  /** The `slots` of a new object. */
  emptySlots: (Value | undefined)[];
}

/** Each member has three slots: its value, and the offsets of its start and end. */
export const SLOTS_PER_MEMBER = 3;

/** An object of a user type. */
export class Struct {
  /** A value is undefined until it has been read. One array for all members keeps objects small and quick to make. */
  readonly slots: (Value | undefined)[];
  /** The position in `io` at which the object starts. With `io.key`, it tells when instances lead in a circle. */
  readonly start: number;
  parent: Value = null;
  root: Struct | null = null;
  /** The calculated byte order, where there is one. */
  littleEndian: boolean | undefined = undefined;
  /** False while its `seq` is being read, and for good if that failed. */
  isWhole = false;

  constructor(
    readonly type: StructType,
    readonly io: Stream,
  ) {
    this.slots = type.emptySlots.slice();
    this.start = io.pos;
  }

  get typePath(): TypePath {
    return this.type.spec.path;
  }

  /** A field, parameter or instance. An instance is read now if it has not been, and so may throw a `ReadError`. */
  get(name: string): Value {
    return this.valueAt(this.attribute(name));
  }

  /** Nothing for a value that is absent, computed, not read yet, or inside the output of a `process`. */
  spanOf(name: string): Span | undefined {
    const { slot } = this.attribute(name);
    const [start, end] = [this.slots[slot + 1], this.slots[slot + 2]];
    return typeof start === 'number' && typeof end === 'number' && start !== NOT_IN_FILE ? { start, end } : undefined;
  }

  attribute(name: string): Attribute {
    const found = this.type.attributes.get(name);
    if (found) return found;
    throw new ReadError('AnyError', `an object of type \`${this.typePath.join('::')}\` has no field \`${name}\`.`);
  }

  /** A field of `seq` whose turn has not come yet is absent. */
  valueAt(attribute: Attribute): Value {
    const value = this.slots[attribute.slot];
    if (value !== undefined) return value;
    if (attribute.member.role !== 'seq') attribute.read(this);
    else if (this.slots[attribute.slot + 1] !== undefined) attribute.refuse?.();
    return this.slots[attribute.slot] ?? null;
  }

  store(slot: number, value: Value, start: number, end: number): void {
    this.slots[slot] = value;
    this.slots[slot + 1] = start;
    this.slots[slot + 2] = end;
  }
}

/** For messages: `an integer`. */
export function describeValue(value: Value): string {
  if (value === null) return 'an absent value';
  if (isInt(value)) return 'an integer';
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (value instanceof Float) return 'a float';
  if (value instanceof Uint8Array) return 'a byte array';
  if (value instanceof EnumValue) return `a member of \`${value.spec.path.join('::')}\``;
  if (value instanceof Struct) return `an object of type \`${value.typePath.join('::')}\``;
  return value instanceof List ? 'an array' : 'a stream';
}
