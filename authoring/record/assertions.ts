/** Turns the chosen values of a reading into the assertions of a `.kst`, with the casts that targets need. */
import { printValue } from '../../kst/expression/printer.js';
import { isObject, nameOfType, sameType } from '../../kst/expression/types.js';
import type { Model } from '../../kst/ksy/model.js';
import type { KsType } from '../../kst/plan.js';
import { ReadError } from '../../kst/reference/errors.js';
import { spell } from '../../kst/reference/spelling.js';
import { Stream } from '../../kst/reference/stream.js';
import { Float, List, Struct, type Value } from '../../kst/reference/values.js';
import { CHARACTERS_PER_BYTE, childOf, type Choice, type Sampling } from './sampling.js';

export type Assertion = { actual: string } & ({ expected: string } | { exception: string });

/** Something at `path` that no assertion covers, or not in full. */
export interface Gap {
  path: string;
  /**
   * `bound`: the bound on values was reached there. `error`: reading it raised an error that a test cannot name.
   * `absent`: it is `null`, which only some languages can tell.
   */
  kind: 'sampled' | 'repeat' | 'bound' | 'error' | 'absent' | 'unsupported';
  text: string;
}

/** In the order of the file's fields. */
export type Finding = Assertion | Gap;

export function isGap(finding: Finding): finding is Gap {
  return 'path' in finding;
}

/** `AnyError` is left out: on a division by zero, say, one language raises an error, one crashes and one gives NaN. */
export function hasOwnName(error: ReadError): boolean {
  return error.isParseError && error.kind !== 'AnyError';
}

/** Several languages hold a zero or an empty value in an absent field, unless it is an object. */
function absence(path: string, declared: KsType): Finding {
  if (isObject(declared) || declared.kind === 'any') return { actual: path, expected: 'null' };
  return { path, kind: 'absent', text: 'absent, which some languages cannot tell from zero or empty' };
}

/** The expression language has no literal for NaN or an infinity. */
function nonFinite(value: number, path: string): Assertion {
  const comparison = Number.isNaN(value) ? `!= ${path}` : value > 0 ? '> 1.0e308' : '< -1.0e308';
  return { actual: `${path} ${comparison}`, expected: 'true' };
}

function* longBytes(bytes: Uint8Array, path: string, cast: string): Generator<Finding> {
  const indexes = [...new Set([0, bytes.length >> 1, bytes.length - 1])];
  yield { path, kind: 'sampled', text: `${indexes.length} of ${bytes.length} bytes` };
  yield { actual: `${cast}.length`, expected: String(bytes.length) };
  for (const index of indexes) yield { actual: `${cast}[${index}]`, expected: String(bytes[index]) };
}

/** Only ASCII is measured or cut, since targets count other characters in bytes, in UTF-16 units or in code points. */
function* longString(text: string, path: string, cast: string, most: number): Generator<Finding> {
  const firstOther = text.search(/\P{ASCII}/u);
  const start = text.slice(0, firstOther < 0 ? most : Math.min(most, firstOther));
  yield { path, kind: 'sampled', text: `the first ${start.length} characters` };
  if (firstOther < 0) yield { actual: `${cast}.length`, expected: String(text.length) };
  const expected = printValue({ kind: 'string', value: start });
  if (start !== '') yield { actual: `${cast}.substring(0, ${start.length})`, expected };
}

class Describer {
  constructor(
    private readonly model: Model,
    private readonly sampling: Sampling,
  ) {}

  private *object(object: Struct, choice: Choice, path: string, declared: KsType): Generator<Finding> {
    const type: KsType = { kind: 'user', path: object.typePath };
    const prefix = path === '' ? '' : sameType(type, declared) ? `${path}.` : `${path}.as<${nameOfType(type)}>.`;
    if (choice.sameAs !== undefined) yield { path, kind: 'repeat', text: `the same object as ${choice.sameAs}` };
    for (const [name, inner] of choice.children) {
      const field = this.model.fieldOf(type, String(name));
      if (field) yield* this.describe(childOf(object, name), inner, prefix + name, field.type);
    }
  }

  private *array(list: List, { children, stopped }: Choice, path: string, declared: KsType): Generator<Finding> {
    if (declared.kind !== 'array') {
      yield { path, kind: 'unsupported', text: 'an array whose type is known only at run time' };
      return;
    }
    if (children.size < list.length && !stopped)
      yield { path, kind: 'sampled', text: `${children.size} of ${list.length} items` };
    yield { actual: `${path}.size`, expected: String(list.length) };
    for (const [index, inner] of children) {
      if (Number(index) < list.length)
        yield* this.describe(childOf(list, index), inner, `${path}[${index}]`, declared.element);
    }
  }

  private *scalar(value: Value, path: string, declared: KsType): Generator<Finding> {
    const { bytes } = this.sampling;
    const cast = (name: string): string => (declared.kind === 'any' ? `${path}.as<${name}>` : path);
    if (value instanceof Float && !Number.isFinite(value.value)) yield nonFinite(value.value, cast('f8'));
    else if (value instanceof Uint8Array && value.length > bytes) yield* longBytes(value, path, cast('bytes'));
    else if (typeof value === 'string' && value.length > bytes * CHARACTERS_PER_BYTE) {
      yield* longString(value, path, cast('str'), bytes);
    } else yield { actual: path, expected: spell(value) };
  }

  *describe(value: Value | ReadError, choice: Choice, path: string, declared: KsType): Generator<Finding> {
    if (value instanceof Struct) yield* this.object(value, choice, path, declared);
    else if (value instanceof List) yield* this.array(value, choice, path, declared);
    else if (value === null) yield absence(path, declared);
    else if (value instanceof Stream) yield { path, kind: 'unsupported', text: 'a stream, which cannot be compared' };
    else if (!(value instanceof ReadError)) yield* this.scalar(value, path, declared);
    else
      yield hasOwnName(value)
        ? { actual: path, exception: value.kind }
        : { path, kind: 'error', text: value.describe() };

    if (choice.stopped === 'depth') yield { path, kind: 'sampled', text: 'nested too deeply to follow' };
    if (choice.stopped === 'values') yield { path: path || '_root', kind: 'bound', text: 'beyond the bound on values' };
  }
}

/** Reads the chosen values in the order in which the test will. An instance can depend on that order. */
export function findingsOf(root: Struct, choice: Choice, model: Model, sampling: Sampling): Finding[] {
  return [...new Describer(model, sampling).describe(root, choice, '', { kind: 'user', path: root.typePath })];
}
