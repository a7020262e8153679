/** Turns what the observer saw into the assertions of a `.kst`, with the casts and enum names that targets need. */
import { fitValue } from '../../kst/suite/expected-value.js';
import { printValue } from '../../kst/expression/printer.js';
import { isObject, nameOfType, sameType } from '../../kst/expression/types.js';
import type { Model } from '../../kst/ksy/model.js';
import type { KsType, Value } from '../../kst/plan.js';
import type { Seen } from '../../runners/observe/observation.js';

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

/** What was seen, if it is all there and an expression can spell it. */
export function valueOf(seen: Seen): Value | undefined {
  switch (seen.kind) {
    case 'int':
      return { kind: 'int', value: BigInt(seen.text) };
    case 'float':
      return Number.isFinite(Number(seen.text)) ? { kind: 'float', value: Number(seen.text) } : undefined;
    case 'bool':
    case 'string':
      return seen;
    case 'bytes':
      return { kind: 'bytes', value: Buffer.from(seen.hex, 'hex') };
    case 'array': {
      const items = seen.children.flatMap(([, item]) => valueOf(item) ?? []);
      return items.length === seen.size ? { kind: 'array', items } : undefined;
    }
    default:
      return undefined;
  }
}

/** Their generated code holds a zero or an empty value in an absent field, unless it is an object. C# does so for enums. */
export const LANGUAGES_WITHOUT_ABSENCE: readonly string[] = ['csharp', 'go', 'nim', 'rust'];

function absence(path: string, declared: KsType): Finding {
  if (isObject(declared) || declared.kind === 'any') return { actual: path, expected: 'null' };
  return { path, kind: 'absent', text: 'absent, which some languages cannot tell from zero or empty' };
}

class Reader {
  constructor(private readonly model: Model) {}

  private *object(seen: Seen & { kind: 'object' }, path: string, declared: KsType): Generator<Finding> {
    const type: KsType = { kind: 'user', path: seen.type };
    const prefix = path === '' ? '' : sameType(type, declared) ? `${path}.` : `${path}.as<${nameOfType(type)}>.`;
    if (seen.same !== undefined) yield { path, kind: 'repeat', text: `the same object as ${seen.same}` };
    for (const [name, child] of seen.children) {
      const field = this.model.fieldOf(type, name);
      if (field) yield* this.read(child, prefix + name, field.type);
    }
  }

  private *array(seen: Seen & { kind: 'array' }, path: string, declared: KsType): Generator<Finding> {
    if (declared.kind !== 'array') {
      yield { path, kind: 'unsupported', text: 'an array whose type is known only at run time' };
      return;
    }
    const { size, children, stopped } = seen;
    if (children.length < size && !stopped)
      yield { path, kind: 'sampled', text: `${children.length} of ${size} items` };
    yield { actual: `${path}.size`, expected: String(size) };
    for (const [index, item] of children) yield* this.read(item, `${path}[${index}]`, declared.element);
  }

  private *scalar(seen: Seen, path: string, declared: KsType): Generator<Finding> {
    const cast = (name: string): string => (declared.kind === 'any' ? `${path}.as<${name}>` : path);
    const value = valueOf(seen);
    if (value) {
      yield { actual: path, expected: printValue(fitValue(this.model, value, declared) ?? value) };
    } else if (seen.kind === 'float') {
      // The language has no literal for NaN or an infinity.
      const tests: Record<string, string> = {
        NaN: `!= ${cast('f8')}`,
        Infinity: '> 1.0e308',
        '-Infinity': '< -1.0e308',
      };
      yield { actual: `${cast('f8')} ${tests[seen.text]}`, expected: 'true' };
    } else if (seen.kind === 'long-bytes') {
      yield { path, kind: 'sampled', text: `${seen.samples.length} of ${seen.length} bytes` };
      yield { actual: `${cast('bytes')}.length`, expected: String(seen.length) };
      for (const [index, byte] of seen.samples) yield { actual: `${cast('bytes')}[${index}]`, expected: String(byte) };
    } else if (seen.kind === 'long-string') {
      const { start, length, ascii } = seen;
      yield { path, kind: 'sampled', text: `${start.length} of ${length} characters` };
      // Targets count other characters in bytes, in UTF-16 units or in code points.
      if (ascii) yield { actual: `${cast('str')}.length`, expected: String(length) };
      const expected = printValue({ kind: 'string', value: start });
      if (start !== '') yield { actual: `${cast('str')}.substring(0, ${start.length})`, expected };
    }
  }

  *read(seen: Seen, path: string, declared: KsType): Generator<Finding> {
    if (seen.kind === 'object') yield* this.object(seen, path, declared);
    else if (seen.kind === 'array') yield* this.array(seen, path, declared);
    else if (seen.kind === 'null') yield absence(path, declared);
    else if (seen.kind === 'opaque')
      yield { path, kind: 'unsupported', text: `a ${seen.what}, which has no fields to compare` };
    else if (seen.kind !== 'error') yield* this.scalar(seen, path, declared);
    else yield seen.name ? { actual: path, exception: seen.name } : { path, kind: 'error', text: seen.message };

    if (!('stopped' in seen)) return;
    if (seen.stopped === 'depth') yield { path, kind: 'sampled', text: 'nested too deeply to follow' };
    else yield { path: path || '_root', kind: 'bound', text: 'beyond the bound on values' };
  }
}

export function findingsOf(model: Model, format: string, root: Seen): Finding[] {
  return [...new Reader(model).read(root, '', { kind: 'user', path: [format] })];
}
