/** Reads and validates `known-failures.yaml`: jobs, then tests, then a reason. `name-list.ts` reads the keys. */
import * as z from 'zod';
import { InputError } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import { parseYaml, validateYaml, type YamlFile } from '../../support/yaml.js';
import type { KnownFailures } from './known-failures.js';
import { type NamePattern, parseNameList } from '../results/name-list.js';

const NEEDS_REASON = 'needs a reason, as in `ExprIntDiv: rounds towards zero`.';
const NEEDS_TESTS = 'must give each test with its reason, as in `ExprIntDiv: rounds towards zero`.';

const reasonSchema = z.string({ error: NEEDS_REASON }).trim().min(1, NEEDS_REASON);
const testsSchema = z.record(z.string(), reasonSchema, { error: NEEDS_TESTS }).nullable();

export const knownFailuresSchema = z.record(z.string(), testsSchema).nullable();

/** Nothing in this file is a number or a boolean. */
export function parseKnownFailuresYaml(text: string, file: string): YamlFile {
  return parseYaml(text, file, (source, role) => (role === 'value' && /^(~|null|)$/.test(source) ? null : source));
}

export function knownFailuresOf(yaml: YamlFile): KnownFailures {
  const listAt = (key: string, ...parents: string[]): NamePattern[] => {
    const list = parseNameList(key);
    if (list.some(({ excludes }) => !excludes)) return list;
    const cause = `\`${key}\` names nothing. To name all but one, write \`'*, !name'\`.`;
    throw new InputError(cause, yaml.placeOf([...parents, key], 'key'));
  };
  return Object.entries(validateYaml(yaml, knownFailuresSchema) ?? {}).flatMap(([jobKey, tests]) => {
    const jobs = listAt(jobKey);
    return Object.entries(tests ?? {}).map(([key, reason]) => ({ jobs, tests: listAt(key, jobKey), reason }));
  });
}

export function readKnownFailures(file: string): KnownFailures {
  return knownFailuresOf(parseKnownFailuresYaml(readText(file), file));
}
