/** The values that decide counts, conditions and cases, and the expressions that read them. See `Control`. */
import type { Construct } from '../constructs.js';
import type { Control, Keys, Remembered, TypeDraft, WrittenObject } from './draft.js';
import { enumForControl } from './enums.js';
import { integerType } from './numbers.js';
import { DOES_NOT_FIT, integerBytes, type Piece } from './pieces.js';

export type ControlKind = Control['kind'];

/** An expression, and what the writer knows it to be. A boolean is 0 or 1. */
export type Computed = Pick<Control, 'source' | 'value'>;

const TEXTS = ['ab', 'Cd', 'e f', '12'].map((text) => text.padEnd(3, '!'));
const BYTE_ARRAYS = [
  [0x00, 0x01],
  [0x41, 0x42],
  [0x80, 0x7f],
  [0xff, 0xfe],
];

const CONSTRUCT_OF_KIND: Record<ControlKind, Construct | undefined> = {
  int: undefined,
  bool: 'bits',
  enum: 'enums',
  text: 'strings',
  bytes: 'bytes',
};

/** Draws one of the kinds that the format may use. `int` is always one. */
export function drawKind(
  type: TypeDraft,
  kinds: readonly ControlKind[] = ['bool', 'enum', 'text', 'bytes'],
): ControlKind {
  const allowed = kinds.filter((kind) => type.choices.has(CONSTRUCT_OF_KIND[kind] ?? 'integers'));
  return type.random.pick<ControlKind>(['int', 'int', ...allowed]);
}

export function valueCountOf({ kind }: Pick<Control, 'kind'>): number {
  return kind === 'bool' ? 2 : 4;
}

/** The literal for one of a control's values, as `user` writes it. */
export function literalOf(control: Pick<Control, 'kind' | 'enum'>, value: number, user: TypeDraft): string {
  if (control.enum) return `${user.refer(control.enum.path)}::${control.enum.members[value]?.[1]}`;
  if (control.kind === 'text') return `"${TEXTS[value]}"`;
  if (control.kind === 'bytes') return `[${BYTE_ARRAYS[value]?.join(', ')}]`;
  return String(control.kind === 'bool' ? value === 1 : value);
}

export function rememberedAs(name: string): Control['value'] {
  return ({ values }) => Number(values.get(name) ?? 0);
}

/** The same control, seen from an object that reaches its owner by `path`. */
export function through(path: string, step: (object: WrittenObject) => Remembered, control: Control): Control {
  const value = (object: WrittenObject): number => {
    const owner = step(object);
    return typeof owner === 'object' ? control.value(owner) : 0;
  };
  return { ...control, source: `${path}.${control.source}`, value };
}

/** The controls that an object offers to those around it. */
export function ownControlsOf(type: TypeDraft): Control[] {
  return type.controls.filter(({ source }) => !source.includes('.'));
}

interface Storage {
  keys: Keys;
  encode(value: number, object: WrittenObject): Piece;
}

function storageOf(type: TypeDraft, kind: ControlKind): Storage {
  if (kind === 'text') {
    return { keys: { type: 'str', size: 3, encoding: 'ASCII' }, encode: (value) => Buffer.from(TEXTS[value] ?? '') };
  }
  if (kind === 'bytes') return { keys: { size: 2 }, encode: (value) => Uint8Array.from(BYTE_ARRAYS[value] ?? []) };
  const integer = integerType(type, { bits: kind === 'bool' ? 1 : undefined, leastBits: 2 });
  return { keys: { type: integer.name }, encode: (value, object) => integer.encode(BigInt(value), object) };
}

function addControl(type: TypeDraft, kind: ControlKind): Control {
  const name = type.choices.name('member', kind === 'bool' ? 'flag' : 'tag');
  const { keys, encode } = storageOf(type, kind);
  const draft = kind === 'enum' ? enumForControl(type) : undefined;
  const control: Control = { kind, enum: draft, source: name, value: rememberedAs(name) };
  type.seq.push({ id: name, ...keys, ...(draft && { enum: type.refer(draft.path) }) });
  type.writers.push((object) => {
    const value = object.random.below(valueCountOf(control));
    object.values.set(name, value);
    return [encode(value, object)];
  });
  type.controls.push(control);
  return control;
}

/** One that the type can already see, or else a new field at the end of its `seq`. */
export function controlOf(type: TypeDraft, kind: ControlKind): Control {
  const known = type.controls.filter((control) => control.kind === kind);
  if (known.length === 0 || type.random.chance(20)) return addControl(type, kind);
  const control = type.random.pick(known);
  if (control.source.startsWith('_')) type.isIndependent = false;
  return control;
}

/** An integer from 0 to 3. */
export function smallNumber(type: TypeDraft): Computed {
  const { choices, random } = type;
  if (!choices.tries('operators', 50)) return controlOf(type, 'int');
  const first = controlOf(type, drawKind(type, ['bool', 'enum']));
  const derive = (source: string, compute: (value: number) => number): Computed => ({
    source,
    value: (object) => compute(first.value(object)),
  });
  if (first.kind === 'bool' && random.chance(50)) return derive(`${first.source} ? 3 : 1`, (value) => (value ? 3 : 1));
  if (first.kind !== 'int') return derive(`${first.source}.to_i`, (value) => value);
  const second = controlOf(type, 'int');
  const combine = (source: string, compute: (a: number, b: number) => number): Computed => ({
    source,
    value: (object) => compute(first.value(object), second.value(object)),
  });
  return random.pick([
    derive(`3 - ${first.source}`, (value) => 3 - value),
    derive(`${first.source} / 2 + 1`, (value) => (value >> 1) + 1),
    derive(`(${first.source} + 1) % 4`, (value) => (value + 1) % 4),
    derive(`${first.source} & 1`, (value) => value & 1),
    combine(`${first.source} | ${second.source}`, (a, b) => a | b),
    combine(`${first.source} > 1 ? ${second.source} : 1`, (a, b) => (a > 1 ? b : 1)),
  ]);
}

function comparison(type: TypeDraft): Computed {
  const control = controlOf(type, drawKind(type));
  const { source } = control;
  const test = (written: string, holds: (value: number) => boolean): Computed => ({
    source: written,
    value: (object) => Number(holds(control.value(object))),
  });
  if (control.kind === 'bool') return type.random.chance(70) ? control : test(`not ${source}`, (value) => value === 0);
  const limit = type.random.between(1, 3);
  const literal = literalOf(control, limit, type);
  return type.choices.choose(
    [true, 1, () => test(`${source} == ${literal}`, (value) => value === limit)],
    [true, 2, () => test(`${source} != ${literal}`, (value) => value !== limit)],
    [control.kind === 'int', 2, () => test(`${source} < ${literal}`, (value) => value < limit)],
  );
}

export function condition(type: TypeDraft): Computed {
  const first = comparison(type);
  if (!type.choices.tries('operators', 30)) return first;
  const second = comparison(type);
  const operator = type.random.pick(['and', 'or']);
  const join = operator === 'and' ? Math.min : Math.max;
  return {
    source: `${first.source} ${operator} ${second.source}`,
    value: (object) => join(first.value(object), second.value(object)),
  };
}

/** Adds a field that holds a length or an offset. The writer fills it in later, from `object.values`. */
export function addLaterNumber(type: TypeDraft, stem: string): string {
  const name = type.choices.name('member', stem);
  const integer = integerType(type, { wholeBytes: true });
  type.seq.push({ id: name, type: integer.name });
  type.writers.push((object) => {
    const later = (): Uint8Array => {
      const value = rememberedAs(name)(object);
      if (value > integer.max) throw DOES_NOT_FIT;
      return integerBytes(value, integer.bits / 8, integer.isLittleEndian(object));
    };
    return [{ size: integer.bits / 8, later }];
  });
  return name;
}
