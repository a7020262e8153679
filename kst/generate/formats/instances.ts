/** The instances of a generated type. */
import { addLaterNumber, condition, ownControlsOf, smallNumber } from './controls.js';
import { TypeDraft, type FieldDraft, type Keys } from './draft.js';
import { enumForControl } from './enums.js';
import { drawMember, offerField } from './members.js';
import { bytesOf, joinBytes } from './pieces.js';

/** Its bytes lie in the type's own stream, inside a field that `seq` steps over. */
function instanceInPlace(type: TypeDraft): void {
  const { field, keys, write } = drawMember(type, { mayReadToEnd: false, isPlain: false });
  const [offset, length] = [addLaterNumber(type, 'ofs'), addLaterNumber(type, 'len')];
  type.seq.push({ id: type.choices.name('member', 'gap'), size: length });
  type.instances[field.name] = { ...(type.choices.tries('io', 20) && { io: '_io' }), pos: offset, ...keys };
  type.writers.push((object) => {
    const mark = (note: (at: number) => void): { atOffset(at: number): void } => ({ atOffset: note });
    const start = mark((at) => object.values.set(offset, at));
    const end = mark((at) => object.values.set(length, at - Number(object.values.get(offset))));
    return [start, ...write(object), end];
  });
  offerField(type, field);
}

/** Its bytes lie in the substream of another field, which `io` names. */
function instanceInOtherStream(type: TypeDraft): void {
  const { choices, format, file, top, depth } = type;
  const { field, keys, write } = drawMember(type, { mayReadToEnd: true, isPlain: false });
  const holder = new TypeDraft(format, file, [...top.path, choices.name('type', 'area')], top, depth + 1);
  const [length, name] = [addLaterNumber(type, 'len'), choices.name('member', 'store')];
  // `_io.eof` would be that of the type's own stream.
  if (keys['repeat-until'] === '_io.eof') keys['repeat-until'] = `${name}._io.eof`;
  const pos = type.random.below(3);
  type.seq.push({ id: name, type: type.refer(holder.path), size: length });
  type.instances[field.name] = { io: `${name}._io`, pos, ...keys };
  type.writers.push((object) => {
    const bytes = bytesOf([object.random.bytes(pos), ...write(object)]);
    object.values.set(length, bytes.length);
    return [joinBytes(bytes)];
  });
  offerField(type, field);
}

/** It reads the first byte of the file again. */
function instanceInRootStream(type: TypeDraft): void {
  type.isIndependent = false;
  type.instances[type.choices.name('member', 'peek')] = { io: '_root._io', pos: 0, type: 'u1' };
}

export function addParseInstance(type: TypeDraft): void {
  const { choices } = type;
  choices.choose(
    [true, 3, () => instanceInPlace(type)],
    [choices.has('io') && choices.has('types') && choices.has('substreams'), 4, () => instanceInOtherStream(type)],
    [choices.has('io') && choices.has('parent'), 1, () => instanceInRootStream(type)],
  );
}

/** A value instance that later members can use as a control. */
export function addComputedControl(type: TypeDraft): void {
  const { choices, random } = type;
  const isFlag = random.chance(30);
  const { source, value } = isFlag ? condition(type) : smallNumber(type);
  const draft = !isFlag && choices.tries('enums', 40) ? enumForControl(type) : undefined;
  const name = choices.name('member', 'calc');
  type.instances[name] = { value: source, ...(draft && { enum: type.refer(draft.path) }) };
  type.controls.push({ kind: isFlag ? 'bool' : draft ? 'enum' : 'int', enum: draft, source: name, value });
}

/** Expressions on one item. Each is defined for every value. */
function usesOfItem(source: string, { kind, type }: FieldDraft): string[] {
  const inner = type
    ? [
        ...type.fields.filter((field) => !field.condition && field.kind !== 'mixed').map(({ name }) => name),
        ...ownControlsOf(type).map((control) => control.source),
      ]
    : [];
  const byKind = {
    int: [`${source} != 2`],
    float: [`${source} < 0.75`],
    bool: [`not ${source}`, `${source}.to_i`],
    enum: [`${source}.to_i`],
    text: [`${source} == ""`],
    bytes: [`${source}.length`, `${source} == [1, 2]`],
    object: inner.map((name) => `${source}.${name}`),
    mixed: [],
  };
  return [source, ...byKind[kind]];
}

/** A value instance on a field, with the `if` that it needs. */
function drawUse(type: TypeDraft, field: FieldDraft): Keys {
  const { choices, random } = type;
  const { name, repeated, cases = [] } = field;
  const when = (value: string, ...more: string[]): Keys => {
    const conditions = [field.condition ?? [], more]
      .flat()
      .map((each, _, all) => (all.length > 1 ? `(${each})` : each));
    return { value, ...(conditions.length > 0 && { if: conditions.join(' and ') }) };
  };
  const viaCast = (): Keys => {
    const { condition: holds, type: inner } = random.pick(cases);
    const source = `${name}.as<${type.refer(inner.path)}>`;
    return when(random.pick(usesOfItem(source, { ...field, kind: 'object', type: inner })), holds);
  };
  const twin = type.fields.find(
    (other) =>
      other !== field && other.paramType === field.paramType && other.repeated === repeated && !other.condition,
  );
  const item = random.pick([`${name}[0]`, `${name}.first`, `${name}.last`]);
  return choices.choose(
    [repeated, 1, () => when(`${name}.size`)],
    [repeated && field.kind !== 'mixed', 1, () => when(name)],
    [repeated && field.kind !== 'mixed', 3, () => when(random.pick(usesOfItem(item, field)), `${name}.size > 0`)],
    [!repeated && field.kind !== 'mixed', 3, () => when(random.pick(usesOfItem(name, field)))],
    [!repeated && cases.length > 0, 6, viaCast],
    [
      field.paramType !== undefined && twin !== undefined && choices.has('operators') && !type.readsToEnd,
      4,
      () => when(`${condition(type).source} ? ${name} : ${twin?.name}`),
    ],
    [choices.has('io'), 1, () => ({ value: '_io.size' })],
    [true, 1, () => ({ value: random.pick(['7', 'true', '"text"', '[1, 2]', '0.5']) })],
  );
}

export function addValueInstance(type: TypeDraft): void {
  if (type.fields.length === 0) return;
  const keys = drawUse(type, type.random.pick(type.fields));
  type.instances[type.choices.name('member', 'calc')] = keys;
}
