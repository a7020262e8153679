/** Reads and validates `known-failures.yaml`: jobs, then tests, then a reason; and the pins. `name-list.ts` reads the keys. */
import * as z from 'zod';
import { InputError } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import { parseYaml, validateYaml, type YamlFile } from '../../support/yaml.js';
import { type NamePattern, parseNameList } from '../results/name-list.js';
import { REASONS, STATUSES } from '../results/result.js';
import type { KnownFailures, Pins } from './list.js';

/** No job can have this name. */
export const PINS_KEY = '$pins';

const NEEDS_REASON = 'needs a reason, as in `ExprIntDiv: rounds towards zero`.';
const NEEDS_TESTS = 'must give each test with its reason, as in `ExprIntDiv: rounds towards zero`.';

const reasonSchema = z.string({ error: NEEDS_REASON }).trim().min(1, NEEDS_REASON);
const testsSchema = z.record(z.string(), reasonSchema, { error: NEEDS_TESTS }).nullable();

const pinSchema = z.strictObject({
  status: z.enum(STATUSES).optional(),
  reason: z.enum(REASONS).optional(),
  assertion: z.string().optional(),
  actual: z.string().optional(),
  cases: z.array(z.string()).optional(),
});
/** By test, then by the names of jobs with commas between them. */
const pinsSchema = z.record(z.string(), z.record(z.string(), pinSchema)).nullish();

const knownFailuresSchema = z
  .object({ [PINS_KEY]: pinsSchema })
  .catchall(testsSchema)
  .nullable();

/** Every scalar of the file is read as text. */
export function parseKnownFailuresYaml(text: string, file: string): YamlFile {
  return parseYaml(text, file, (source, role) => (role === 'value' && /^(~|null|)$/.test(source) ? null : source));
}

function pinsOf(yaml: YamlFile, written: z.infer<typeof pinsSchema>): Pins {
  const jobsIn = (key: string, test: string): string[] =>
    parseNameList(key).map(({ literal, excludes }) => {
      if (literal !== undefined && !excludes) return literal;
      throw new InputError('a pin must name each of its jobs in full.', yaml.placeOf([PINS_KEY, test, key], 'key'));
    });
  return new Map(
    Object.entries(written ?? {}).map(([test, byJobs]) => [
      test,
      new Map(Object.entries(byJobs).flatMap(([key, pin]) => jobsIn(key, test).map((job) => [job, pin] as const))),
    ]),
  );
}

export function knownFailuresOf(yaml: YamlFile): KnownFailures {
  const listAt = (key: string, ...parents: string[]): NamePattern[] => {
    const list = parseNameList(key);
    if (list.some(({ excludes }) => !excludes)) return list;
    const cause = `\`${key}\` names nothing. To name all but one, write \`'*, !name'\`.`;
    throw new InputError(cause, yaml.placeOf([...parents, key], 'key'));
  };
  const data = validateYaml(yaml, knownFailuresSchema);
  const sections = Object.entries(data ?? {}).filter(([key]) => key !== PINS_KEY) as [
    string,
    z.infer<typeof testsSchema>,
  ][];
  const entries = sections.flatMap(([jobKey, tests]) => {
    const jobs = listAt(jobKey);
    return Object.entries(tests ?? {}).map(([key, reason]) => ({ jobs, tests: listAt(key, jobKey), reason }));
  });
  return { entries, pins: pinsOf(yaml, data?.[PINS_KEY]) };
}

export function readKnownFailures(file: string): KnownFailures {
  return knownFailuresOf(parseKnownFailuresYaml(readText(file), file));
}
