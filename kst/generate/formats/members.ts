/** One member of a generated type: its item, with `repeat` and `if` around it. */
import { condition, ownControlsOf, smallNumber, through, type Computed } from './controls.js';
import type { FieldDraft, Item, Keys, Position, TypeDraft, WrittenItem, WrittenObject } from './draft.js';
import { enumItem, flagItem, floatItem, integerItem } from './numbers.js';
import { objectItem } from './objects.js';
import { DOES_NOT_FIT, type Piece } from './pieces.js';
import { switchItem } from './switches.js';
import { bytesItem, contentsItem, textItem, validatedItem } from './texts.js';

const MAX_TYPE_DEPTH = 3;
const MAX_ITEMS = 5;

export interface MemberDraft extends Pick<Item, 'readsToEnd' | 'after'> {
  field: FieldDraft;
  /** All but `id`. */
  keys: Keys;
  write(object: WrittenObject): Piece[];
}

type Repeat = 'expr' | 'until' | 'eos' | undefined;

interface Loop {
  keys: Keys;
  readsToEnd?: boolean;
  write(object: WrittenObject): WrittenItem[];
}

function drawItem(type: TypeDraft, position: Position): Item {
  const { choices } = type;
  const mayNest = choices.has('types') && type.depth < MAX_TYPE_DEPTH && choices.membersLeft > 0;
  const isValidated = choices.has('valid');
  return choices.choose(
    [true, 3, () => integerItem(type)],
    [choices.has('bits'), 1, () => flagItem(type)],
    [choices.has('floats'), 2, () => floatItem(type)],
    [choices.has('enums'), 2, () => enumItem(type)],
    [choices.has('bytes'), 4, () => bytesItem(type, position)],
    [choices.has('strings'), 4, () => textItem(type, position)],
    [choices.has('bytes') && isValidated, 1, () => validatedItem(type, 'bytes')],
    [choices.has('strings') && isValidated, 1, () => validatedItem(type, 'text')],
    [choices.has('contents'), 1, () => contentsItem(type)],
    [mayNest, 9, () => objectItem(type, position)],
    [choices.has('switch'), mayNest ? 6 : 2, () => switchItem(type, position, mayNest)],
  );
}

function times(item: Item, count: (object: WrittenObject) => number): Loop['write'] {
  return (object) => Array.from({ length: count(object) }, (_, index) => item.write(object, index));
}

function untilLoop(type: TypeDraft, item: Item, mayReadToEnd: boolean): Loop {
  const { choices, random } = type;
  const { until } = item;
  const loop = (source: string, write: Loop['write']): Loop => ({
    keys: { repeat: 'until', 'repeat-until': source },
    write,
  });
  const last = random.below(3);
  const byValue = (object: WrittenObject): WrittenItem[] => {
    const items: WrittenItem[] = [];
    do {
      if (items.length === MAX_ITEMS) throw DOES_NOT_FIT;
      items.push(item.write(object, items.length));
    } while (!until?.holds(items.at(-1)?.value));
    return items;
  };
  return choices.choose(
    [until !== undefined, 6, () => loop(until?.source ?? '', byValue)],
    [
      choices.has('index'),
      3,
      () =>
        loop(
          `_index == ${last}`,
          times(item, () => last + 1),
        ),
    ],
    [
      mayReadToEnd && choices.has('io'),
      4,
      () => ({
        ...loop(
          '_io.eof',
          times(item, (object) => object.random.between(1, 3)),
        ),
        readsToEnd: true,
      }),
    ],
    [
      true,
      1,
      () =>
        loop(
          'true',
          times(item, () => 1),
        ),
    ],
  );
}

function drawCount(type: TypeDraft): Computed {
  const constant = type.random.between(0, 3);
  return type.random.chance(25) ? { source: String(constant), value: () => constant } : smallNumber(type);
}

/** Fields that the member depends on, such as its length, are added to `seq` meanwhile. The member itself is not. */
export function drawMember(type: TypeDraft, place: Pick<Position, 'mayReadToEnd' | 'isPlain'>): MemberDraft {
  const { choices } = type;
  const { mayReadToEnd } = place;
  choices.membersLeft--;
  const present = choices.tries('if', 35) ? condition(type) : undefined;
  const repeat = choices.choose<Repeat>(
    [true, 8, () => undefined],
    [choices.has('repeat-expr'), 3, () => 'expr'],
    [choices.has('repeat-until'), 3, () => 'until'],
    [choices.has('repeat-eos') && mayReadToEnd, 8, () => 'eos'],
  );
  const count = repeat === 'expr' ? drawCount(type) : undefined;
  const repeated = repeat !== undefined;
  const item = drawItem(type, {
    mayReadToEnd: mayReadToEnd && !repeated,
    repeated,
    count,
    isPlain: place.isPlain && !present && !repeated,
  });
  let loop: Loop = { keys: {}, readsToEnd: item.readsToEnd, write: times(item, () => 1) };
  if (count) loop = { keys: { repeat, 'repeat-expr': count.source }, write: times(item, count.value) };
  if (repeat === 'until') loop = untilLoop(type, item, mayReadToEnd);
  if (repeat === 'eos')
    loop = { keys: { repeat }, readsToEnd: true, write: times(item, ({ random }) => random.between(0, 3)) };

  const name = choices.name('member', item.stem);
  const { kind, paramType, cases } = item;
  return {
    field: { name, kind, paramType, cases, type: item.type, repeated, condition: present?.source },
    keys: { ...item.keys, ...loop.keys, ...(present && { if: present.source }) },
    readsToEnd: loop.readsToEnd,
    after: item.after,
    write(object) {
      const items = present?.value(object) === 0 ? [] : loop.write(object);
      object.values.set(name, items[0]?.value);
      return items.flatMap(({ pieces }) => pieces);
    },
  };
}

/** Lets later members use this one, and the controls inside it. */
export function offerField(type: TypeDraft, field: FieldDraft): void {
  const { name } = field;
  type.fields.push(field);
  if (!field.type || field.repeated || field.condition !== undefined) return;
  type.controls.push(
    ...ownControlsOf(field.type).map((control) => through(name, ({ values }) => values.get(name), control)),
  );
}

export function addSeqMember(type: TypeDraft, mayReadToEnd: boolean): void {
  const { field, keys, write, readsToEnd = false, after } = drawMember(type, { mayReadToEnd, isPlain: true });
  const isNamed = !type.choices.tries('unnamed', 25);
  type.seq.push(isNamed ? { id: field.name, ...keys } : keys);
  type.writers.push(write);
  type.readsToEnd = readsToEnd;
  if (isNamed) offerField(type, field);
  after?.();
}
