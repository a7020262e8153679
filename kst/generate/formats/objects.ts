/** Members of a user type: where the type is declared, its parameters and byte order, and its substream. */
import {
  condition,
  controlOf,
  drawKind,
  literalOf,
  ownControlsOf,
  rememberedAs,
  smallNumber,
  through,
  valueCountOf,
} from './controls.js';
import {
  newImport,
  TypeDraft,
  type Control,
  type Item,
  type Param,
  type Position,
  type Remembered,
  type WrittenObject,
} from './draft.js';
import { enumForControl } from './enums.js';
import { drawFrame, framed, type Frame } from './frames.js';
import { bytesOf, DOES_NOT_FIT, type Piece } from './pieces.js';
import { drawEncodingName } from './texts.js';

/** It ends the recursion of a type that contains itself. */
const MAX_OBJECT_DEPTH = 6;

const PARAM_TYPES = { int: 'u1', bool: 'bool', enum: 'u1', text: 'str', bytes: 'bytes' };

interface Argument {
  source: string;
  value(object: WrittenObject, index: number): Remembered;
}

/** Draws the defaults of a type: byte order, bit order and encoding. */
export function drawMeta(type: TypeDraft): void {
  const { choices, random, meta } = type;
  const percent = type.outer ? 25 : 90;
  if (choices.tries('default-endian', percent)) meta.endian = type.byteOrder = random.pick(['le', 'be'] as const);
  if (choices.tries('bits', percent / 2)) meta['bit-endian'] = random.pick(['le', 'be']);
  if (choices.tries('strings', percent / 2)) meta.encoding = drawEncodingName(type);
  type.bitOrder = random.chance(75) ? (type.inherited('bit-endian') === 'le' ? 'le' : 'be') : random.pick(['le', 'be']);
}

export function addControlParam(type: TypeDraft, kind: Control['kind'], draft?: Control['enum']): Control {
  const name = type.choices.name('member', 'arg');
  const control: Control = { kind, enum: draft, source: name, value: rememberedAs(name) };
  const declared =
    kind === 'int' && type.choices.has('integers') ? type.random.pick(['u1', 'u2', 'u4', 's4']) : PARAM_TYPES[kind];
  type.params.push({ name, control });
  type.paramKeys.push({ id: name, type: declared, ...(draft && { enum: type.refer(draft.path) }) });
  type.controls.push(control);
  return control;
}

/** A parameter that takes an earlier field of the user: an object, an array, or any simple value. */
function addFieldParam(type: TypeDraft, user: TypeDraft): void {
  const sameFile = type.file === user.file;
  const fields = user.fields.filter((field) => !field.condition && (field.paramType || (field.type && sameFile)));
  if (fields.length === 0) return;
  const field = type.random.pick(fields);
  const name = type.choices.name('member', 'arg');
  const declared = field.type ? type.refer(field.type.path) : field.paramType;
  type.params.push({ name, argument: { source: field.name, value: ({ values }) => values.get(field.name) } });
  type.paramKeys.push({ id: name, type: field.repeated ? `${declared}[]` : declared });
  type.fields.push({ ...field, name });
  type.isIndependent = false;
  if (!field.type || field.repeated) return;
  type.controls.push(
    ...ownControlsOf(field.type).map((control) => through(name, ({ values }) => values.get(name), control)),
  );
}

function drawParams(type: TypeDraft, user: TypeDraft): void {
  for (let count = type.choices.tries('params', 70) ? type.random.between(1, 2) : 0; count > 0; count--) {
    const kind = drawKind(type, type.file === user.file ? undefined : ['bool', 'text', 'bytes']);
    if (type.random.chance(30)) addFieldParam(type, user);
    else addControlParam(type, kind, kind === 'enum' ? enumForControl(user) : undefined);
  }
}

/** The switch may only use what the type has before its own fields are read. */
function drawCalculatedOrder(type: TypeDraft): void {
  const control = type.controls.length > 0 ? type.random.pick(type.controls) : addControlParam(type, 'int');
  const little = type.random.below(valueCountOf(control));
  const others = control.kind === 'bool' ? literalOf(control, 1 - little, type) : '_';
  type.meta.endian = {
    'switch-on': control.source,
    cases: { [literalOf(control, little, type)]: 'le', [others]: 'be' },
  };
  type.byteOrder = 'calculated';
  type.chooseByteOrder = (object) => control.value(object) === little;
  type.isIndependent = false;
}

function offerOuterControls(type: TypeDraft, user: TypeDraft): void {
  // A type that others may use too has no one `_parent`, so its own must not be handed on.
  const ofParent = user.controls.filter(({ source }) => !source.startsWith('_root'));
  if (ofParent.some(({ source }) => source.startsWith('_'))) user.isIndependent = false;
  type.controls.push(
    ...ofParent.map((control) => through('_parent', ({ parent }) => parent, control)),
    ...ownControlsOf(user.top).map((control) => through('_root', ({ root }) => root, control)),
  );
}

function newType(user: TypeDraft, mayReadToEnd: boolean): TypeDraft {
  const { choices, format, file, depth } = user;
  const declareIn = (outer: TypeDraft): TypeDraft =>
    new TypeDraft(format, file, [...outer.path, choices.name('type', 'part')], outer, depth + 1);
  const type = choices.choose(
    [true, 3, () => declareIn(user.top)],
    [choices.has('nested-types'), 6, () => declareIn(user)],
    [choices.has('imports'), 2, () => newImport(user)],
  );
  drawMeta(type);
  drawParams(type, user);
  const wantsOrder = choices.tries('calculated-endian', 60);
  if (type.file === file && choices.has('parent')) {
    if (wantsOrder || user.controls.length === 0) controlOf(user, drawKind(user));
    offerOuterControls(type, user);
  }
  if (wantsOrder) drawCalculatedOrder(type);
  format.fill(type, mayReadToEnd);
  if (type.isIndependent && !type.readsToEnd && type.byteOrder !== 'calculated') file.reusable.push(type);
  return type;
}

function argumentFor({ control, argument }: Param, user: TypeDraft, position: Position): Argument {
  if (argument || !control) return argument ?? { source: '0', value: () => 0 };
  const { choices, random } = user;
  const constant = random.below(valueCountOf(control));
  const literal = (): Argument => ({ source: literalOf(control, constant, user), value: () => constant });
  const matching = (): Argument => {
    const found =
      control.kind === 'int'
        ? smallNumber(user)
        : control.kind === 'bool'
          ? condition(user)
          : controlOf(user, control.kind);
    return 'enum' in found && found.enum !== control.enum ? literal() : found;
  };
  const index: Argument = { source: '_index', value: (_, at) => at };
  return choices.choose(
    [true, 1, literal],
    [true, 3, matching],
    [control.kind === 'int' && position.count !== undefined && choices.has('index'), 6, () => index],
  );
}

/** Writes one object. Only a format's own top-level object has no `holder`. */
export function writeObject(
  type: TypeDraft,
  args: readonly Remembered[],
  context: Pick<WrittenObject, 'random' | 'wish'>,
  holder?: WrittenObject,
): { pieces: Piece[]; value: WrittenObject } {
  const depth = (holder?.depth ?? 0) + 1;
  if (depth > MAX_OBJECT_DEPTH) throw DOES_NOT_FIT;
  const values = new Map(type.params.map(({ name }, at) => [name, args[at]]));
  const littleEndian = type.byteOrder === 'calculated' ? (holder?.littleEndian ?? false) : type.byteOrder === 'le';
  const object: WrittenObject = {
    values,
    parent: holder,
    root: type.outer ? holder?.root : undefined,
    littleEndian,
    depth,
    random: context.random,
    wish: context.wish,
  };
  object.root ??= object;
  if (type.chooseByteOrder) object.littleEndian = type.chooseByteOrder(object);
  return { pieces: type.writers.flatMap((write) => write(object)), value: object };
}

/** An object that is read in place. It is also one case of a switch. */
export function objectInStream(user: TypeDraft, position: Position, mayReadToEnd: boolean, given?: TypeDraft): Item {
  const { reusable } = user.file;
  const type =
    given ?? (reusable.length > 0 && user.random.chance(30) ? user.random.pick(reusable) : newType(user, mayReadToEnd));
  const args = type.params.map((param) => argumentFor(param, user, position));
  const list = args.length > 0 ? `(${args.map(({ source }) => source).join(', ')})` : '';
  const control = ownControlsOf(type).find(
    ({ kind, source }) => kind === 'int' && !type.params.some(({ name }) => name === source),
  );
  return {
    kind: 'object',
    stem: 'item',
    type,
    keys: { type: user.refer(type.path) + list },
    readsToEnd: type.readsToEnd,
    until: control && {
      source: `_.${control.source} < 2`,
      holds: (value) => typeof value === 'object' && control.value(value) < 2,
    },
    write: (object, index) =>
      writeObject(
        type,
        args.map(({ value }) => value(object, index)),
        object,
        object,
      ),
  };
}

/** Puts an item into a substream. */
export function inFrame(frame: Frame, item: Item): Item {
  const draw = (object: WrittenObject, index: number): { bytes: Uint8Array; value: Remembered } => {
    const { pieces, value } = item.write(object, index);
    return { bytes: bytesOf(pieces), value };
  };
  return { ...item, keys: { ...item.keys, ...frame.keys }, ...framed(frame, { draw }) };
}

export function objectItem(user: TypeDraft, position: Position): Item {
  if (!user.choices.tries('substreams', 60)) return objectInStream(user, position, position.mayReadToEnd);
  const frame = drawFrame(user, position, 'object');
  return inFrame(frame, objectInStream(user, position, frame.isExact));
}
