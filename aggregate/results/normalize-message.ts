/** Takes out of a failure's message what differs between two runs of the same failure. */

const MAX_LENGTH = 8000;

const WORD = String.raw`[^\s\\/:'"\x60()<>[\],;]+`;
const WORD_START = String.raw`(?<![^\s'"\x60()<>[\],;=])`;
const LINE = String.raw`(?::\d+){0,2}(?:\(\d+(?:, ?\d+)?\)|"?,? line \d+|:line \d+)?`;
/** A folder's name may hold spaces. A word with an extension is a file, so what follows it is prose. */
const FOLDER = String.raw`(?:${WORD}|(?![^\s\\/]*\.)${WORD}(?: \(?${WORD}\)?){1,3})[\\/]+`;
/** The compiler's own paths into a `.ksy`, such as `/seq/0`, say which field failed. */
const NOT_IN_KSY = String.raw`(?!/(?:seq|types|instances|enums|params|meta)/)`;
const ROOT = String.raw`(?:file://)?(?:/?[A-Za-z]:[\\/]|/|\\\\)`;
/** A bare file name is known by the line number after it. `a.cs(3,5):` is one, and the call `io.read(3)` is not. */
const BEFORE_LINE = String.raw`(?=:\d|"?,? line \d|(?<=\.\w{1,3})\(\d+(?:, ?\d+)?\)(?::| \w))`;

const ABSOLUTE_PATH = `${WORD_START}${NOT_IN_KSY}${ROOT}[\\\\/]?(?:(?:${FOLDER})+${WORD}|${WORD}\\.[a-z]+\\b)${LINE}`;
const RELATIVE_PATH = String.raw`${WORD_START}(?:${WORD}[\\/])+${WORD}\.[a-z]\w{0,4}\b${LINE}`;
const FILE_AND_LINE = String.raw`${WORD_START}${WORD}\.[a-z]{1,4}${BEFORE_LINE}${LINE}`;

/** A hexadecimal number may be a value under test, so it is an address only by its context or its shape. */
const ADDRESS_CONTEXT =
  /(\b(?:at|address|addr|pointer|ptr|pc|ip|sp|fp|bp|table|function|userdata)[:=]? ?|\+)0x[\da-f]+/gi;
const OBJECT_ADDRESS = /(\b(?:HASH|ARRAY|CODE|SCALAR|GLOB|REF)\(|#<[\w:]{1,200}:)0x[\da-f]+/g;
const HEAP_OR_STACK = /\b0x0*(?:(?:5[5-9a-f]|6[0-4]|7[\da-f]|aa|ff)[\da-f]{10}|c0[\da-f]{8})\b/gi;

const RULES: [pattern: RegExp, replacement: string][] = [
  // eslint-disable-next-line no-control-regex
  [/[\x1b␛]\[[\d;]*m/g, ''],
  [new RegExp(`${ABSOLUTE_PATH}|${RELATIVE_PATH}|${FILE_AND_LINE}`, 'g'), '<path>'],
  [ADDRESS_CONTEXT, '$1<address>'],
  [OBJECT_ADDRESS, '$1<address>'],
  [HEAP_OR_STACK, '<address>'],
  [/(?<=[\w;])@[\da-f]{5,8}\b/g, '@<address>'],
  [/\b\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?/g, '<time>'],
  [/(?<![\w.])\d+(?:\.\d+)? ?(?:[nuµm]?s|secs?|(?:milli|micro)?seconds?|minutes?)\b/g, '<time>'],
  [/==\d+==|\b(?:pid|process|goroutine|thread)[ =#]\d+/gi, '<process>'],
  [/ in loss record [\d,]+ of [\d,]+/g, ''],
  [/\s+/g, ' '],
];

/** The message with paths, line numbers, addresses, timings and process ids replaced by placeholders, on one line. */
export function normalizeMessage(message: string): string {
  const start = message.slice(0, MAX_LENGTH);
  return RULES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), start).trim();
}
