/** Describes how a test failed, without the names, numbers and paths that change while its format shrinks. */
import type { Verdict } from '../../../aggregate/results/result.js';
import type { Example } from '../../../kst/generate/examples/example.js';
import { isMapping } from '../../../kst/ksy/declarations.js';
import { looseName } from '../../../support/names.js';

const MAX_WORDS = 8;

/** What a parser raises when it has lost its place in the data. One bug can end in any of these, or in a wrong value. */
const LOST_PLACE = /EOF|end.?of.?stream|validation|terminator|requested|bytes available/i;

/** The names that the formats declare. A key such as `type` is not one: it may be a word of the error too. */
function declaredNames({ documents }: Example): Set<string> {
  const namesOf = (value: unknown): string[] => {
    if (!isMapping(value)) return Array.isArray(value) ? value.flatMap(namesOf) : [];
    const declared = [value.types, value.enums, value.instances].filter(isMapping).flatMap(Object.keys);
    return [...(typeof value.id === 'string' ? [value.id] : []), ...declared, ...Object.values(value).flatMap(namesOf)];
  };
  return new Set(namesOf([...documents.values()]).map(looseName));
}

/** `failed exception: TypeError Cannot read properties of undefined` */
export function symptomOf({ status, reason, failure }: Verdict, example: Example): string {
  if (reason !== 'exception' && status === 'failed') return `${status} ${reason}`;
  const lines = (failure?.message ?? '')
    .split('\n')
    .filter((line) => line.trim() !== '' && !/^\S+\.kst:\d+: /.test(line));
  const line = lines.find((each) => /error|exception/i.test(each)) ?? lines[0] ?? '';
  const names = declaredNames(example);
  const words = line
    .replace(/\S*\/\S*|\S+\.\w+[:(]\d\S*|(?<!\w)(["'`‘]).*?["'`’]|\[[^\]]*[ ,][^\]]*\]/g, ' ')
    .match(/\w+/g)
    ?.filter((word) => /^([A-Za-z]{2,}|[A-Z]+\d{4})$/.test(word) && !names.has(looseName(word)));
  return `${status} ${reason}: ${(words ?? []).slice(0, MAX_WORDS).join(' ')}`;
}

/** Whether the parser ran and read something wrongly, which says little about the cause. */
export function isMisreading(symptom: string): boolean {
  return symptom === 'failed assertion' || (symptom.startsWith('failed exception') && LOST_PLACE.test(symptom));
}

export function areAlike(first: string, second: string): boolean {
  return first === second || (isMisreading(first) && isMisreading(second));
}
