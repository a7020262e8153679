/** Turns what the reference interpreter read into the keys of a test. */
import { isObject } from '../expression/types.js';
import type { Member } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import type { KsType } from '../plan.js';
import { asReadError, type ReadError } from '../reference/errors.js';
import type { Reading } from '../reference/interpreter.js';
import { spell } from '../reference/spelling.js';
import { Stream } from '../reference/stream.js';
import { repeats } from '../reference/tree.js';
import { Float, List, Struct, type Value } from '../reference/values.js';

export interface Assertion {
  actual: string;
  expected?: string;
  exception?: string;
}

export interface Expectations {
  /** Empty when the parse fails. */
  asserts: Assertion[];
  /** The member that each assertion is about. */
  members: Member[];
  /** The error of the parse itself, or else of the first instance that fails. */
  error: ReadError | undefined;
  /** False when there were more values than the limit. */
  isComplete: boolean;
}

class Collector implements Expectations {
  readonly asserts: Assertion[] = [];
  readonly members: Member[] = [];
  error: ReadError | undefined;
  isComplete = true;
  private readonly open: Struct[] = [];

  constructor(
    private readonly model: Model,
    private readonly limit: number,
  ) {}

  object(object: Struct, prefix: string): void {
    if (this.open.some((outer) => outer === object || repeats(object, outer))) return;
    this.open.push(object);
    for (const attribute of object.type.attributes.values()) {
      const { member } = attribute;
      const { type } = this.model.typedField(member);
      if (member.name.startsWith('_') || (member.role === 'param' && isObject(type))) continue;
      let value: Value;
      try {
        value = object.valueAt(attribute);
      } catch (thrown) {
        const error = asReadError(thrown);
        this.error ??= error;
        if (error.isParseError) this.add(member, { actual: prefix + member.name, exception: error.kind });
        continue;
      }
      this.value(value, type, prefix + member.name, member);
    }
    this.open.pop();
  }

  private value(value: Value, type: KsType, actual: string, member: Member): void {
    if (!this.isComplete || value instanceof Stream) return;
    if (value instanceof Struct) {
      const cast = type.kind === 'user' ? '' : `.as<${value.typePath.join('::')}>`;
      this.object(value, `${actual}${cast}.`);
    } else if (value instanceof List) {
      if (type.kind !== 'array') return;
      this.add(member, { actual: `${actual}.size`, expected: String(value.length) });
      for (let at = 0; at < value.length && this.isComplete; at++) {
        this.value(value.at(at), type.element, `${actual}[${at}]`, member);
      }
    } else if (value instanceof Float && Number.isNaN(value.value)) {
      if (type.kind === 'float') this.add(member, { actual: `${actual} != ${actual}`, expected: 'true' });
    } else if (!(value instanceof Float) || Number.isFinite(value.value)) {
      this.add(member, { actual, expected: spell(value) });
    }
  }

  private add(member: Member, assertion: Assertion): void {
    this.isComplete &&= this.asserts.length < this.limit;
    if (!this.isComplete) return;
    this.asserts.push(assertion);
    this.members.push(member);
  }
}

/** An assertion on every value, up to `limit` of them. It reads the instances, so `reading.decisions` may grow. */
export function expectationsOf(reading: Reading, model: Model, limit: number): Expectations {
  const collector = new Collector(model, limit);
  collector.error = reading.error;
  if (!reading.error) collector.object(reading.root, '');
  const { asserts, members, error, isComplete } = collector;
  return { asserts, members, error, isComplete };
}

/** The keys that say what a test expects. */
export function expectationKeys({ asserts, error }: Expectations): { asserts?: Assertion[]; exception?: string } {
  if (asserts.length > 0) return { asserts };
  return error?.isParseError ? { exception: error.kind } : {};
}
