/** Decodes the text files that users write. All such files are read through this module. */
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { codeOf, InputError, messageOf } from './errors.js';

export const MAX_TEXT_BYTES = 16 * 1024 * 1024;

/** UTF-16 without a byte-order mark shows as a NUL beside the first character, which is ASCII in YAML and JSON. */
function detectUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes;
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

function firstLineNotUtf8(bytes: Buffer): number {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1;
}

function decode(bytes: Buffer, file: string): string {
  if (/^(fffe0000|0000feff)/.test(bytes.toString('hex', 0, 4))) {
    throw new InputError('the file is UTF-32. Save it as UTF-8.', { file, line: 1 });
  }
  const utf16 = detectUtf16(bytes);
  try {
    return new TextDecoder(utf16 ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (utf16) throw new InputError('the file starts as UTF-16 but is cut off or damaged.', { file, line: 1 });
    throw new InputError('this line is not UTF-8; it looks like a legacy code page. Save the file as UTF-8.', {
      file,
      line: firstLineNotUtf8(bytes),
    });
  }
}

/** UTF-8 or UTF-16 to text with LF line ends and no byte-order mark. A legacy code page is refused, not guessed. */
export function decodeText(bytes: Buffer, file: string): string {
  return decode(bytes, file)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (run) => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length)));
}

/** Reads and decodes a file. Error messages call it `name`. */
export function readText(path: string, name = path, maxBytes = MAX_TEXT_BYTES): string {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > maxBytes) throw new Error(`it is larger than the limit of ${maxBytes / 1024 / 1024} MiB`);
    bytes = readFileSync(path);
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new InputError(`cannot be read: ${cause}.`, { file: name });
  }
  return decodeText(bytes, name);
}
