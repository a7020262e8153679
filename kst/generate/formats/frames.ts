/** How the end of a byte array, string or substream is given: by a size, a terminator or the end of the stream. */
import { addLaterNumber, rememberedAs, smallNumber } from './controls.js';
import type { Item, Keys, Position, Remembered, TypeDraft, WrittenObject } from './draft.js';
import { DOES_NOT_FIT, joinBytes } from './pieces.js';
import { drawProcess, ZLIB, type Process } from './processes.js';

/** What stands inside a frame. */
export interface Content {
  /** With a `size`, the bytes should be that many. More do not fit, and the frame fills up fewer if it can. */
  draw(object: WrittenObject, index: number, size: number | undefined): { bytes: Uint8Array; value: Remembered };
}

export interface Frame extends Pick<Item, 'readsToEnd' | 'after'> {
  keys: Keys;
  /** The content gets exactly the bytes that it draws, so it may read to their end. */
  isExact: boolean;
  write(content: Content, object: WrittenObject, index: number): ReturnType<Content['draw']>;
}

/** Objects are larger than the other two, and unused bytes may follow them. Text has no `process`. */
export type ContentKind = 'bytes' | 'text' | 'object';

const MAX_DRAWS = 12;
/** Content seldom holds these bytes. */
const RARE_BYTES = [0x7c, 0x2b];

/** Draws until the content is no longer than `size`, and lacks the terminator. */
function fitting(
  content: Content,
  object: WrittenObject,
  index: number,
  size?: number,
  terminator?: number,
): ReturnType<Content['draw']> {
  for (let draws = 0; draws < MAX_DRAWS; draws++) {
    const drawn = content.draw(object, index, size);
    if (drawn.bytes.length <= (size ?? Infinity) && !drawn.bytes.includes(terminator ?? -1)) return drawn;
  }
  throw DOES_NOT_FIT;
}

/** A size that is known before the content is drawn. */
function givenSize(type: TypeDraft, position: Position, kind: ContentKind): Frame {
  const { choices, random } = type;
  const constant = kind === 'object' ? random.between(8, 24) : random.pick([0, 1, 2, 4, 4, 6, 8]);
  const size = choices.choose<{ source: unknown; value(object: WrittenObject, index: number): number }>(
    [true, 3, () => ({ source: constant, value: () => constant })],
    [kind !== 'object', 2, () => smallNumber(type)],
    [
      kind !== 'object' && position.repeated && choices.has('index'),
      3,
      () => ({ source: '_index', value: (_, index) => index }),
    ],
  );
  const terminator = choices.tries('terminator', 40) ? random.pick(RARE_BYTES) : undefined;
  const padding = choices.tries('padding', 60) ? random.pick([0x20, 0x00, terminator ?? 0x2e]) : undefined;
  const include = terminator !== undefined && random.chance(25);
  return {
    keys: {
      size: size.source,
      ...(terminator !== undefined && { terminator }),
      ...(include && { include }),
      ...(padding !== undefined && { 'pad-right': padding }),
    },
    isExact: false,
    write(content, object, index) {
      const total = size.value(object, index);
      const isTrimmed = kind !== 'object' && (terminator ?? padding) !== undefined;
      const { bytes, value } = fitting(
        content,
        object,
        index,
        isTrimmed ? object.random.between(0, total) : total,
        terminator,
      );
      const filling = new Uint8Array(total - bytes.length).fill(padding ?? 0x2e);
      if (terminator !== undefined && filling.length > 0) filling[0] = terminator;
      return { bytes: joinBytes(bytes, filling), value };
    },
  };
}

/** The size is in a field before it. When it repeats, the first item decides the size of all. */
function lengthField(type: TypeDraft, { repeated }: Position, kind: ContentKind): Frame {
  const name = addLaterNumber(type, 'len');
  const extra = type.choices.tries('operators', 30) ? type.random.between(1, 4) : 0;
  const unused = kind === 'object' && (repeated || type.random.chance(30)) ? type.random.between(1, 6) : 0;
  return {
    keys: { size: extra > 0 ? `${name} - ${extra}` : name },
    isExact: !repeated && unused === 0,
    write(content, object, index) {
      const known = index > 0 ? rememberedAs(name)(object) - extra : undefined;
      const { bytes, value } = fitting(content, object, index, known);
      const size = known ?? bytes.length + unused;
      object.values.set(name, size + extra);
      return { bytes: joinBytes(bytes, new Uint8Array(size - bytes.length).fill(0x2e)), value };
    },
  };
}

/** An array before it has the size of each item. */
function lengthTable(type: TypeDraft, count: NonNullable<Position['count']>): Frame {
  const name = type.choices.name('member', 'lens');
  type.seq.push({ id: name, type: 'u1', repeat: 'expr', 'repeat-expr': count.source });
  type.writers.push((object) => {
    const size = count.value(object);
    const later = (): Uint8Array => Uint8Array.from({ length: size }, (_, at) => rememberedAs(`${name} ${at}`)(object));
    return [{ size, later }];
  });
  return {
    keys: { size: `${name}[_index]` },
    isExact: true,
    write(content, object, index) {
      const drawn = fitting(content, object, index);
      if (drawn.bytes.length > 255) throw DOES_NOT_FIT;
      object.values.set(`${name} ${index}`, drawn.bytes.length);
      return drawn;
    },
  };
}

function terminated(type: TypeDraft, { isPlain, mayReadToEnd }: Position, kind: ContentKind): Frame {
  const { random } = type;
  const terminator = random.pick(kind === 'text' ? RARE_BYTES : kind === 'bytes' ? [0, 0xff, ...RARE_BYTES] : [0xa5]);
  const include = random.chance(25);
  const mayBeMissing = mayReadToEnd && random.chance(40);
  const staysUnread = isPlain && !mayBeMissing && random.chance(25);
  return {
    keys: {
      terminator,
      ...(include && { include }),
      ...(staysUnread && { consume: false }),
      ...(mayBeMissing && { 'eos-error': false }),
    },
    isExact: !include,
    readsToEnd: mayBeMissing,
    after: staysUnread ? () => type.seq.push({ id: type.choices.name('member', 'end'), type: 'u1' }) : undefined,
    write(content, object, index) {
      const { bytes, value } = fitting(content, object, index, undefined, terminator);
      return { bytes: mayBeMissing && object.random.chance(50) ? bytes : joinBytes(bytes, [terminator]), value };
    },
  };
}

const TO_THE_END: Frame = {
  keys: { 'size-eos': true },
  isExact: true,
  readsToEnd: true,
  write: (content, object, index) => fitting(content, object, index),
};

function withProcess(frame: Frame, { source, undo }: Process): Frame {
  const raw = (content: Content): Content => ({
    draw(object, index, size) {
      const { bytes, value } = content.draw(object, index, size);
      return { bytes: undo(bytes, object, index), value };
    },
  });
  return {
    ...frame,
    keys: { ...frame.keys, process: source },
    write: (content, object, index) => frame.write(raw(content), object, index),
  };
}

export function drawFrame(type: TypeDraft, position: Position, kind: ContentKind): Frame {
  const { choices } = type;
  const { count } = position;
  const frame = choices.choose(
    [true, choices.has('padding') ? 5 : 2, () => givenSize(type, position, kind)],
    [true, 3, () => lengthField(type, position, kind)],
    [count !== undefined && choices.has('index'), 6, () => (count ? lengthTable(type, count) : TO_THE_END)],
    [choices.has('terminator'), 3, () => terminated(type, position, kind)],
    [position.mayReadToEnd && choices.has('size-eos'), 8, () => TO_THE_END],
  );
  if (kind === 'text') return frame;
  if (frame.isExact && choices.tries('zlib', 50)) return withProcess(frame, ZLIB);
  return choices.tries('process', 50) ? withProcess(frame, drawProcess(type, position)) : frame;
}

/** The parts of an item that its frame decides. */
export function framed(frame: Frame, content: Content): Pick<Item, 'write' | 'readsToEnd' | 'after'> {
  return {
    readsToEnd: frame.readsToEnd,
    after: frame.after,
    write(object, index) {
      const { bytes, value } = frame.write(content, object, index);
      return { pieces: [bytes], value };
    },
  };
}
