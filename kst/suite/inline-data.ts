/** Decodes the input that a `.kst` holds in itself. Node's own decoders skip what they do not understand. */

export type InlineEncoding = 'hex' | 'base64' | 'text';

/** The bytes, or what is wrong with the text. */
export function decodeInline(encoding: InlineEncoding, text: string): Uint8Array | string {
  if (encoding === 'text') {
    return /\p{Surrogate}/u.test(text) ? '`text` holds half of a surrogate pair.' : new TextEncoder().encode(text);
  }
  const groups = text.split(/\s+/);
  const joined = groups.join('');
  const bytes = Buffer.from(joined, encoding);
  if (encoding === 'hex') {
    const bad = groups.find((group) => group.length % 2 === 1 || /[^\da-f]/i.test(group));
    if (bad !== undefined)
      return `\`hex\` takes pairs of hex digits with no \`0x\`, but it has \`${bad.slice(0, 40)}\`.`;
  } else if (![joined, `${joined}=`, `${joined}==`].includes(bytes.toString('base64'))) {
    return '`base64` is not valid Base64: it is cut off, or holds other characters.';
  }
  return new Uint8Array(bytes);
}
