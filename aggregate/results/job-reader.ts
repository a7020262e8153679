/** Reads and validates one `ci.json`, ours or upstream's, or one `details.json`. */
import type { z } from 'zod';
import { InputError, messageOf } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import { ciJsonSchema, detailsSchema, type metaSchema, type verdictSchema } from './ci-json-schema.js';
import { oneLine } from './printable.js';
import { type Failure, FORMAT_VERSION, type JobDetails, type JobResults, type Meta, type Verdict } from './result.js';
import { messageInTrace } from './trace-message.js';

const MAX_RESULTS_BYTES = 256 * 1024 * 1024;

type Entry = z.infer<typeof verdictSchema>;

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    const cause = `this is not JSON, or it is cut off (${oneLine(messageOf(error))}). Run the job again.`;
    throw new InputError(cause, { file, line });
  }
}

function member(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

function refuseNewer(version: unknown, file: string): void {
  if (typeof version !== 'number' || version <= FORMAT_VERSION) return;
  const cause = `it has format version ${version}, and this kstest reads up to ${FORMAT_VERSION}. Upgrade kstest.`;
  throw new InputError(cause, { file });
}

function validate<T>(schema: z.ZodType<T>, value: unknown, file: string): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [first] = parsed.error.issues.map(({ path, message }) => `${oneLine(path.join('.'))}: ${message}`);
  throw new InputError(`these are not valid results. ${first}.`, { file });
}

function failureOf({ message, file_name, line_num, trace, ...ours }: NonNullable<Entry['failure']>): Failure {
  return {
    ...ours,
    // Upstream gives Mocha's failures a trace alone, which starts with the message.
    message: message ?? messageInTrace(trace?.slice(0, 16_000) ?? '').trim(),
    ...(typeof file_name === 'string' && { file_name }),
    ...(line_num !== null && line_num !== undefined && { line_num: String(line_num) }),
    ...(typeof trace === 'string' && { trace }),
  };
}

function casesOf(cases: NonNullable<Entry['cases']>): Verdict['cases'] {
  return Object.fromEntries(
    Object.entries(cases).map(([name, { failure, ...rest }]) => [
      name,
      { ...rest, ...(failure && { failure: failureOf(failure) }) },
    ]),
  );
}

function verdictOf({ status, elapsed, failure, cases, ...rest }: Entry): Verdict {
  const fields = {
    ...rest,
    elapsed: elapsed ?? 0,
    ...(failure && { failure: failureOf(failure) }),
    ...(cases && { cases: casesOf(cases) }),
  };
  if (status === undefined) {
    return { failure: { message: 'The test never reported.' }, ...fields, status: 'failed', reason: 'not_run' };
  }
  // Upstream passes on `error` from Julia's reports, and `pending` from RSpec's.
  return { ...fields, status: status === 'error' ? 'failed' : status === 'pending' ? 'skipped' : status };
}

function metaOf({ ci, ...rest }: z.infer<typeof metaSchema>): Meta {
  if (!ci) return rest;
  const given = Object.entries(ci).filter(([, value]) => value !== null);
  return { ...rest, ci: Object.fromEntries(given.map(([key, value]) => [key, String(value)])) };
}

/** `file` is the name to use in error messages. */
export function parseJobResults(text: string, file: string): JobResults {
  const json = parseJson(text, file);
  const meta = member(json, '$meta');
  if (meta === undefined) throw new InputError('this is not a ci.json: it has no `$meta`.', { file });
  refuseNewer(member(meta, 'format_version'), file);
  const { $meta, ...entries } = validate(ciJsonSchema, json, file);
  const verdicts = new Map(Object.entries(entries).map(([name, entry]) => [name, verdictOf(entry)]));
  return { meta: metaOf($meta), verdicts };
}

export function readJobResults(file: string): JobResults {
  return parseJobResults(readText(file, file, MAX_RESULTS_BYTES), file);
}

export function readJobDetails(file: string): JobDetails {
  const json = parseJson(readText(file, file, MAX_RESULTS_BYTES), file);
  refuseNewer(member(json, 'format_version'), file);
  return validate(detailsSchema, json, file);
}
