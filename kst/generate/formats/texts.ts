/** The byte arrays, strings and fixed contents of a generated format. */
import type { Random } from '../random.js';
import type { Item, Position, TypeDraft } from './draft.js';
import { drawFrame, framed, type Content } from './frames.js';
import { breaksRule } from './numbers.js';
import { joinBytes } from './pieces.js';

interface Encoding {
  name: string;
  /** The bytes of one code unit. */
  unit: number;
  letters: string;
  encode(text: string): Uint8Array;
}

const PLAIN_LETTERS = 'abcXYZ019_ "\\$';
const ASCII: Encoding = { name: 'ASCII', unit: 1, letters: PLAIN_LETTERS, encode: (text) => Buffer.from(text) };
const OTHER_ENCODINGS: Encoding[] = [
  { name: 'UTF-8', unit: 1, letters: 'abé€ж\u{1f600}', encode: (text) => Buffer.from(text) },
  { name: 'ISO-8859-1', unit: 1, letters: 'abéÿ£', encode: (text) => Buffer.from(text, 'latin1') },
  { name: 'UTF-16LE', unit: 2, letters: 'ab\u0100€\u{1f600}', encode: (text) => Buffer.from(text, 'utf16le') },
  { name: 'UTF-16BE', unit: 2, letters: 'ab\u0100€\u{1f600}', encode: (text) => Buffer.from(text, 'utf16le').swap16() },
];

export function drawEncodingName(type: TypeDraft): string {
  return (type.choices.tries('encodings', 70) ? type.random.pick(OTHER_ENCODINGS) : ASCII).name;
}

/** It has `size` bytes where the encoding allows that, and else fewer. */
function drawText({ letters, encode }: Encoding, random: Random, size = random.between(0, 6)): Uint8Array {
  let text = '';
  for (let draws = 0; draws < 4 * size; draws++) {
    const longer = text + random.pick([...letters]);
    if (encode(longer).length <= size) text = longer;
  }
  return encode(text);
}

const IS_SHORT: Item['until'] = { source: '_.length < 3', holds: (value) => Number(value) < 3 };

export function bytesItem(type: TypeDraft, position: Position): Item {
  const frame = drawFrame(type, position, 'bytes');
  const content: Content = {
    draw({ random }, _, size = random.between(0, 5)) {
      return { bytes: random.bytes(size), value: size };
    },
  };
  const until = 'size' in frame.keys || 'include' in frame.keys ? undefined : IS_SHORT;
  return { kind: 'bytes', stem: 'blob', keys: frame.keys, paramType: 'bytes', until, ...framed(frame, content) };
}

export function textItem(type: TypeDraft, position: Position): Item {
  const { choices, random } = type;
  const inherited = type.inherited('encoding');
  const name = inherited !== undefined && random.chance(80) ? inherited : drawEncodingName(type);
  const encoding = OTHER_ENCODINGS.find((each) => each.name === name) ?? ASCII;
  const encodingKey = name === inherited ? {} : { encoding: name };
  const common = { kind: 'text', stem: 'text', paramType: 'str' } as const;
  const zero = new Uint8Array(encoding.unit);
  if (choices.tries('terminator', 40)) {
    const size = random.chance(30) ? 8 : undefined;
    return {
      ...common,
      keys: { type: 'strz', ...(size && { size }), ...encodingKey },
      until: { source: '_ == ""', holds: (value) => value === 0 },
      write(object) {
        const text = drawText(encoding, object.random, object.random.pick([0, 0, 2, 4, 6, 8]));
        const rest =
          size === undefined ? zero : joinBytes(zero, new Uint8Array(size).fill(0x41)).subarray(0, size - text.length);
        return { pieces: [text, rest], value: text.length };
      },
    };
  }
  const content: Content = {
    draw(object, _, size) {
      const bytes = drawText(encoding, object.random, size);
      return { bytes, value: bytes.length };
    },
  };
  if (encoding.unit > 1) {
    // A terminator or padding of one byte could cut a code unit in two.
    const size = random.pick([2, 4, 8]);
    const write: Item['write'] = (object) => ({
      pieces: [joinBytes(drawText(encoding, object.random, size), zero, zero).subarray(0, size)],
    });
    return { ...common, keys: { type: 'str', size, ...encodingKey }, write };
  }
  const frame = drawFrame(type, position, 'text');
  return { ...common, keys: { type: 'str', ...frame.keys, ...encodingKey }, ...framed(frame, content) };
}

function fixedItem(item: Omit<Item, 'write'>, bytes: Uint8Array): Item {
  return { ...item, write: (object) => ({ pieces: [breaksRule(object) ? bytes.map((byte) => byte ^ 1) : bytes] }) };
}

export function contentsItem({ random }: TypeDraft): Item {
  const [contents, bytes] = random.pick<[unknown, number[]]>([
    ['MZ', [0x4d, 0x5a]],
    [
      [0x89, 0x00, 0xff],
      [0x89, 0x00, 0xff],
    ],
    [
      ['ab', 0x0a, 'c'],
      [0x61, 0x62, 0x0a, 0x63],
    ],
  ]);
  return fixedItem({ kind: 'bytes', stem: 'magic', keys: { contents }, paramType: 'bytes' }, Uint8Array.from(bytes));
}

/** A string or byte array with a `valid`. */
export function validatedItem(type: TypeDraft, kind: 'text' | 'bytes'): Item {
  const [literal, other] = kind === 'text' ? ['"ok"', '"zz"'] : ['[0x6f, 0x6b]', '[0xf0, 0x00]'];
  const valid = type.random.pick<unknown>([
    literal,
    { 'any-of': [other, literal] },
    { min: literal },
    { expr: `_ == ${literal}` },
  ]);
  const keys = { ...(kind === 'text' && { type: 'str', encoding: 'ASCII' }), size: 2, valid };
  return fixedItem({ kind, stem: kind === 'text' ? 'text' : 'blob', keys }, Buffer.from('ok'));
}
