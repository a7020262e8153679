/** Decodes strings. Bytes that are not valid in their encoding are an error. */
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type { Decisions } from './decisions.js';
import { ReadError } from './errors.js';

/** Returns nothing for bytes that are not valid. */
type TryDecode = (bytes: Buffer, start: number, end: number, decisions: Decisions) => string | undefined;
export type Decode = (bytes: Uint8Array, start: number, end: number, decisions: Decisions) => string;

const MAX_SHORT_LENGTH = 8;
const REPLACEMENT = '\ufffd';
const BYTE_ORDER_MARK = '\ufeff';

const ascii: TryDecode = (bytes, start, end) => {
  for (let at = start; at < end; at++) if ((bytes[at] as number) > 0x7f) return undefined;
  return bytes.toString('latin1', start, end);
};

const latin1: TryDecode = (bytes, start, end) => bytes.toString('latin1', start, end);

const utf8: TryDecode = (bytes, start, end) => {
  const text = bytes.toString('utf8', start, end);
  return text.includes(REPLACEMENT) && !isUtf8(bytes.subarray(start, end)) ? undefined : text;
};

function utf16(littleEndian: boolean): TryDecode {
  return (bytes, start, end) => {
    if ((end - start) % 2 !== 0) return undefined;
    const units = bytes.subarray(start, end);
    const text = (littleEndian ? units : Buffer.from(units).swap16()).toString('utf16le');
    return /\p{Surrogate}/u.test(text) ? undefined : text;
  };
}

function utf32(littleEndian: boolean): TryDecode {
  return (bytes, start, end) => {
    if ((end - start) % 4 !== 0) return undefined;
    let text = '';
    for (let at = start; at < end; at += 4) {
      const point = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
      if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return undefined;
      text += String.fromCodePoint(point);
    }
    return text;
  };
}

function byMark(inOrder: (littleEndian: boolean) => TryDecode, unit: number): TryDecode {
  const [little, big] = [inOrder(true), inOrder(false)];
  return (bytes, start, end, decisions) => {
    const marked = [little, big].find(
      (decode) => end - start >= unit && decode(bytes, start, start + unit, decisions) === BYTE_ORDER_MARK,
    );
    if (marked) return marked(bytes, start + unit, end, decisions);
    decisions.add('byte-order-mark');
    return little(bytes, start, end, decisions);
  };
}

const BUILT_IN = new Map<string, TryDecode>([
  ['ascii', ascii],
  ['usascii', ascii],
  ['iso88591', latin1],
  ['utf8', utf8],
  ['utf16le', utf16(true)],
  ['utf16be', utf16(false)],
  ['utf16', byMark(utf16, 2)],
  ['utf32le', utf32(true)],
  ['utf32be', utf32(false)],
  ['utf32', byMark(utf32, 4)],
]);

/** The library takes these for encodings too. */
const NOT_CHARACTER_SETS = new Set(['hex', 'base64', 'binary']);

function keyOf(encoding: string): string {
  return encoding.toLowerCase().replace(/[-_ ]/g, '');
}

function fromLibrary(encoding: string): TryDecode {
  // Few formats need the library, and it is slow to load.
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  const isKnown = !NOT_CHARACTER_SETS.has(keyOf(encoding)) && iconv.encodingExists(encoding);
  return (bytes, start, end) => {
    if (!isKnown) throw new ReadError('unsupported', `the interpreter does not know the encoding \`${encoding}\`.`);
    const encoded = bytes.subarray(start, end);
    const text = iconv.decode(encoded, encoding, { stripBOM: false });
    return text.includes(REPLACEMENT) && !encodesReplacement(iconv, encoding, text, encoded) ? undefined : text;
  };
}

/** The library writes U+FFFD for a bad byte. Only a multi-byte encoding such as GB18030 can really hold that character. */
function encodesReplacement(
  iconv: typeof import('iconv-lite'),
  encoding: string,
  text: string,
  bytes: Buffer,
): boolean {
  return iconv.encode(REPLACEMENT, encoding).length > 1 && iconv.encode(text, encoding).equals(bytes);
}

/** Most strings are a few ASCII letters, and a loop makes those sooner than a call into Node.js does. */
function shortAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (end - start > MAX_SHORT_LENGTH) return undefined;
  let text = '';
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number;
    if (byte > 0x7f) return undefined;
    text += String.fromCharCode(byte);
  }
  return text;
}

export function decoderFor(encoding: string): Decode {
  let decode = BUILT_IN.get(keyOf(encoding));
  const extendsAscii = decode === ascii || decode === latin1 || decode === utf8;
  return (bytes, start, end, decisions) => {
    const short = extendsAscii ? shortAscii(bytes, start, end) : undefined;
    if (short !== undefined) return short;
    const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const text = (decode ??= fromLibrary(encoding))(buffer, start, end, decisions);
    if (text?.[0] === BYTE_ORDER_MARK) decisions.add('byte-order-mark');
    if (text !== undefined) return text;
    decisions.add('invalid-text');
    throw new ReadError('DecodingError', `the bytes are not valid ${encoding}.`);
  };
}

/** How many zero bytes end a `strz`. */
export function unitSizeOf(encoding: string): number {
  const key = keyOf(encoding);
  return key.startsWith('utf16') ? 2 : key.startsWith('utf32') ? 4 : 1;
}
