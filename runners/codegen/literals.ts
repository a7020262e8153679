/** Pieces of literals that many languages share. A literal must give exactly the same text in each of them. */

/** Printable ASCII, less what some language reads specially between double quotes (`?` starts a trigraph). */
const PLAIN = /^[ !%&'()*+,\-./0-9:;<=>A-Z[\]^_a-z{|}~]$/;

/** A double-quoted literal of plain ASCII, with every other code point spelled by `escape`. */
export function quote(text: string, escape: (codePoint: number) => string): string {
  const parts = Array.from(text, (char) => (PLAIN.test(char) ? char : escape(char.codePointAt(0) ?? 0)));
  return `"${parts.join('')}"`;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}

/** For a language whose strings are bytes: an `escape` that spells each byte of the UTF-8. */
export function eachUtf8Byte(escapeByte: (byte: number) => string): (codePoint: number) => string {
  return (codePoint) => Array.from(Buffer.from(String.fromCodePoint(codePoint)), escapeByte).join('');
}

/** The usual one: `\xc3\xa9`. */
export const utf8Escapes = eachUtf8Byte((byte) => `\\x${hex(byte, 2)}`);

/** `0x01, 0xff` */
export function byteList(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => `0x${hex(byte, 2)}`).join(', ');
}

/** The shortest digits that give this double back, always with a point. A negative one is in parentheses. */
export function floatLiteral(value: number, special: { infinity: string; nan: string }): string {
  if (Number.isNaN(value)) return special.nan;
  if (value < 0 || Object.is(value, -0)) return `(-${floatLiteral(-value, special)})`;
  if (value === Infinity) return special.infinity;
  return String(value).replace(/^(\d+)(e|$)/, '$1.0$2');
}

/** Decimal digits. A negative number is in parentheses. */
export function intLiteral(value: bigint, suffix = ''): string {
  return value < 0n ? `(${value}${suffix})` : `${value}${suffix}`;
}
