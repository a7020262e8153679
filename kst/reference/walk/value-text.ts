/** Between a line of a value file and the way that a person reads that value, which is the spelling of a `.kst`. */
import { ExpressionError } from '../../expression/ast.js';
import { parseExpression } from '../../expression/parser.js';
import { printValue } from '../../expression/printer.js';
import type { EnumSpec } from '../../ksy/declarations.js';
import type { Outline, Shape } from './outline.js';

/** Longer strings and byte arrays are shown only around their first difference. */
const EXCERPT_BYTES = 24;

export function floatOf(text: string): number {
  return /^[-+]?inf/i.test(text) ? (text.startsWith('-') ? -Infinity : Infinity) : Number(text);
}

/** Whether the text is one that `floatOf` reads. */
export function isFloat(text: string): boolean {
  return /^[-+]?(nan|inf(inity)?|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)$/i.test(text);
}

function enumOf({ type }: Shape, { model }: Outline): EnumSpec | undefined {
  return type.kind === 'enum' ? model.enumAt(type.path) : undefined;
}

function spellFloat(value: number, { type }: Shape): string {
  if (!Number.isFinite(value)) return String(value);
  const isSingle = type.kind === 'float' && type.size === 4 && Math.fround(value) === value;
  const shortened = isSingle ? [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits))) : [];
  return printValue({ kind: 'float', value: shortened.find((each) => Math.fround(each) === value) ?? value });
}

/** `line` has no place after it. */
export function spellLine(line: string, shape: Shape, outline: Outline): string {
  const text = line.slice(2);
  switch (line[0]) {
    case 'i': {
      const spec = /^-?\d+$/.test(text) ? enumOf(shape, outline) : undefined;
      const member = spec?.names.get(BigInt(text));
      return spec && member ? printValue({ kind: 'enum', path: spec.path, member, value: BigInt(text) }) : text;
    }
    case 'f':
      return isFloat(text) ? spellFloat(floatOf(text), shape) : text;
    case 'b':
      return String(text === '1');
    case 's':
      return printValue({ kind: 'string', value: Buffer.from(text, 'hex').toString() });
    case 'x':
      return `[${text.replace(/../g, ', 0x$&').slice(2)}]`;
    case 'n':
      return 'null';
    case '[':
      return `an array of ${text}`;
    case '{':
      return `an object of type ${outline.types[Number(text)]?.path.join('::') ?? text}`;
    case '!':
      return `error: ${text.replace(/^AnyError (?=.)/, '')}`;
    default:
      return text || line;
  }
}

/** Both values. Of long strings or byte arrays, only the parts around the first byte that differs. */
export function spellDifference(lines: [string, string], shape: Shape, outline: Outline): [string, string] {
  const [first, second] = lines;
  let same = 0;
  while (/^[sx]$/.test(first[0] ?? '') && first[same + 2] !== undefined && first[same + 2] === second[same + 2]) same++;
  const from = Math.max(0, (same >> 1) - EXCERPT_BYTES / 3);
  const spell = (line: string): string => {
    const size = (line.length - 2) / 2;
    if (!/^[sx] /.test(line) || size <= EXCERPT_BYTES) return spellLine(line, shape, outline);
    const to = Math.min(size, from + EXCERPT_BYTES);
    const part = spellLine(line.slice(0, 2) + line.slice(2 + 2 * from, 2 + 2 * to), shape, outline);
    return `${part} (bytes ${Math.min(from, to)} to ${to} of ${size})`;
  };
  return [spell(first), spell(second)];
}

function parseString(text: string): string | undefined {
  try {
    const node = parseExpression(text);
    return node.kind === 'string' ? `s ${Buffer.from(node.value).toString('hex')}` : undefined;
  } catch (error) {
    if (error instanceof ExpressionError) return undefined;
    throw error;
  }
}

function parseBytes(text: string): string | undefined {
  const items = text.slice(1, -1).trim();
  const bytes = items === '' ? [] : items.split(',').map((item) => (item.trim() === '' ? NaN : Number(item)));
  return bytes.every((byte) => byte === (byte & 0xff)) ? `x ${Buffer.from(bytes).toString('hex')}` : undefined;
}

/** The reverse of `spellLine`, for all but arrays. Nothing when the text is no such value. */
export function parseSpelling(text: string, shape: Shape, outline: Outline): string | undefined {
  if (text === 'null') return 'n';
  if (text === 'true' || text === 'false') return `b ${Number(text === 'true')}`;
  if (/^(-?\d+|0x[\da-f]+)$/i.test(text)) return `i ${BigInt(text)}`;
  if (isFloat(text)) return `f ${text}`;
  if (/^["']/.test(text)) return parseString(text);
  if (text.startsWith('[') && text.endsWith(']')) return parseBytes(text);
  if (text.startsWith('error: ')) return `! ${text.slice('error: '.length)}`;
  const index = outline.types.findIndex(({ path }) => text === `an object of type ${path.join('::')}`);
  if (index >= 0) return `{ ${index}`;
  const number = enumOf(shape, outline)?.members.get(/^[\w:]+::(\w+)$/.exec(text)?.[1] ?? '');
  return number === undefined ? undefined : `i ${number}`;
}
