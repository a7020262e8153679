/** Groups failures by common cause, so that one bug reads as one entry. */
import { normalizeMessage } from '../aggregate/results/normalize-message.js';
import { oneLine } from '../aggregate/results/printable.js';
import type { Failure, Verdict } from '../aggregate/results/result.js';
import { looseName } from '../support/names.js';
import type { Cause } from './site-data.js';

const MAX_SEARCHED = 4000;
const MAX_TITLE = 240;

/** The line that says what went wrong. Compilers and interpreters put context before it: `In file included from`, `Traceback`. */
function mostTellingLine(message: string): string {
  const lines = message.slice(0, MAX_SEARCHED).split('\n');
  const index = lines.findIndex((line) => /(error|exception)\b[^:\n]{0,20}:/i.test(line));
  const rest = lines.slice(Math.max(index, 0)).filter((line) => line.trim() !== '');
  // A line that ends in a colon only announces the next one.
  return rest.slice(0, /:\s*$/.test(rest[0] ?? '') ? 2 : 1).join(' ');
}

/** The JUnit reports of `go test` say only `Failed`, and have the message in the trace. */
function fullestText(failure: Failure | undefined): string {
  return /^\s*(fail(ed|ure)?|error)?\s*$/i.test(failure?.message ?? '')
    ? (failure?.trace ?? '')
    : (failure?.message ?? '');
}

/** Generated names hold the format's name: `expr_0_t`, `Expr0Spec`, `test_expr_0`. */
function withoutTestName(text: string, test: string): string {
  const name = looseName(test.replace(/\..*/s, ''));
  return text.replace(/\w+/g, (word) => {
    const [before, after] = looseName(word).split(name);
    return after !== undefined && /^(test|spec)?$/.test(before ?? '') && /^(t|test|spec)?$/.test(after)
      ? '<test>'
      : word;
  });
}

function causeOf(test: string, { status, reason, failure, known }: Verdict): [key: string, title: string] {
  if (known !== undefined) return [`known\0${known}`, known];
  if (failure?.expression !== undefined && failure.expression !== 'parsing') {
    // Each language prints values in its own way, so the assertion alone is the key.
    const place = `${failure.file_name ?? test}:${failure.line_num ?? ''}`;
    return [`assertion\0${place}\0${failure.expression}`, `${place}: ${failure.expression}`];
  }
  const line =
    failure?.expression === undefined
      ? mostTellingLine(fullestText(failure))
      : `Parsing should fail with ${failure.expected}, but: ${failure.actual}`;
  // Without a message, only the same test on other jobs is likely to be the same bug.
  if (line === '') return [`silent\0${status}\0${test}`, `${test}: ${status.replaceAll('_', ' ')}, with no message`];
  const title = withoutTestName(normalizeMessage(line), test).replace(/^<path>:? */, '');
  // Numbers tell wrong values apart. In other failures they are sizes and offsets, which differ for one bug.
  const text = reason === undefined || reason === 'assertion' ? title : title.replace(/\b\d[\d,]*\b/g, '#');
  const inMemory = reason === 'crashed' || reason === 'memory_error';
  const file = inMemory ? withoutTestName(failure?.file_name?.replace(/.*[\\/]/, '') ?? '', test) : '';
  return [[status, reason, text, file].join('\0'), file ? `${title} (in ${file})` : title];
}

export interface CauseGroup<Member> extends Cause {
  members: Member[];
}

/** Unexpected causes first, and among those the ones with the most failures. */
export function groupByCause<Member extends { test: string; verdict: Verdict }>(
  failures: readonly Member[],
): CauseGroup<Member>[] {
  const groups = new Map<string, CauseGroup<Member>>();
  for (const member of failures) {
    const { known, reason } = member.verdict;
    const [key, title] = causeOf(member.test, member.verdict);
    const group = groups.get(key);
    if (group) group.members.push(member);
    else if (known !== undefined) groups.set(key, { title, known: true, members: [member] });
    else groups.set(key, { title: oneLine(title, MAX_TITLE), known: false, reason, members: [member] });
  }
  return [...groups.values()].sort(
    (left, right) => Number(left.known) - Number(right.known) || right.members.length - left.members.length,
  );
}
