/** Prints the values of a reading, as an indented tree or as JSON Lines. Both come in pieces, so any size will do. */
import { counted, visible } from '../../aggregate/results/printable.js';
import type { ReadError, Span } from '../../kst/reference/errors.js';
import { spell, spellBriefly } from '../../kst/reference/spelling.js';
import { Stream } from '../../kst/reference/stream.js';
import type { Entry } from '../../kst/reference/tree.js';

export type DescribeError = (error: ReadError) => string;

/** A longer byte array is spelled in parts, since its whole text could pass the longest string that Node.js holds. */
const BYTES_PER_PIECE = 1 << 16;

function summaryOf(entry: Entry, describe: DescribeError): string {
  switch (entry.kind) {
    case 'value':
      return ` = ${visible(spellBriefly(entry.value))}`;
    case 'object':
      return `: ${entry.value.typePath.join('::')}`;
    case 'array':
      return `: ${counted(entry.value.length, 'item')}`;
    case 'reference':
      return `: ${entry.value.typePath.join('::')}, which is shown where it was read`;
    case 'cycle':
      return `: ${entry.value.typePath.join('::')}, the same as an object that contains it`;
    case 'error':
      return ` cannot be read: ${visible(describe(entry.error))}`;
  }
}

/** `fileSize` sets the width of the two columns of offsets. */
export function* textLines(entries: Iterable<Entry>, fileSize: number, describe: DescribeError): Generator<string> {
  const width = String(fileSize).length;
  const column = (offset: number | undefined): string => String(offset ?? '').padStart(width);
  for (const entry of entries) {
    const { span, depth, index, attribute } = entry;
    const label = index === undefined ? attribute.member.name : `[${index}]`;
    yield `${column(span?.start)} ${column(span?.end)}  ${'  '.repeat(depth)}${label}${summaryOf(entry, describe)}\n`;
  }
}

export function jsonError(path: string, error: ReadError, describe: DescribeError, span = error.span): string {
  return `${JSON.stringify({ path, error: error.kind, message: describe(error), ...span })}\n`;
}

function* longBytesLine(path: string, bytes: Uint8Array, span: Span | undefined): Generator<string> {
  yield `{"path":${JSON.stringify(path)},"value":"[`;
  for (let at = 0; at < bytes.length; at += BYTES_PER_PIECE) {
    yield (at > 0 ? ', ' : '') + spell(bytes.subarray(at, at + BYTES_PER_PIECE)).slice(1, -1);
  }
  yield `]"${span ? `,"start":${span.start},"end":${span.end}` : ''}}\n`;
}

/** Objects and arrays have no lines of their own, but for an empty array. Nor has a stream. */
export function* jsonLines(entries: Iterable<Entry>, describe: DescribeError): Generator<string> {
  for (const entry of entries) {
    const { path, span } = entry;
    if (entry.kind === 'error') yield jsonError(path, entry.error, describe, span);
    else if (entry.value instanceof Uint8Array && entry.value.length > BYTES_PER_PIECE) {
      yield* longBytesLine(path, entry.value, span);
    } else if (
      entry.kind === 'array' ? entry.value.length === 0 : entry.kind === 'value' && !(entry.value instanceof Stream)
    ) {
      yield `${JSON.stringify({ path, value: spell(entry.value), ...span })}\n`;
    }
  }
}
