/** What `ci.json` and `details.json` may hold. It admits what upstream has written over the years, nulls included. */
import * as z from 'zod';
import { REASONS, STATUSES } from './result.js';

const text = z.string().optional();
const offset = z.int().nonnegative();
const textOrNull = z.string().nullish();

const failureSchema = z.object({
  message: textOrNull,
  file_name: textOrNull,
  line_num: z.union([z.string(), z.number()]).nullish(),
  trace: textOrNull,
  expression: text.describe('The Kaitai expression of the assertion that failed.'),
  expected: text,
  actual: text,
  log: text.describe('The end of what the tool printed.'),
  fault: z.enum(['test', 'language']).optional().describe('`test` if the reference interpreter fails the test too.'),
  decision: text.describe("What the reference decided on a point that Kaitai's guide leaves open."),
  bytes: z
    .object({ start: offset, end: offset, offset, hex: z.string().regex(/^[\da-fA-F]*$/) })
    .optional()
    .describe('The value lies from `start` up to `end` in the file. `hex` holds the bytes from `offset` on.'),
});

const caseSchema = z.object({
  status: z.enum(STATUSES),
  reason: z.enum(REASONS).optional(),
  failure: failureSchema.optional(),
});

export const verdictSchema = z.object({
  status: z
    .enum([...STATUSES, 'error', 'pending'])
    .optional()
    .describe('kstest always writes one. Upstream leaves it out for a test that never reported.'),
  elapsed: z.number().nullish().describe('Seconds, rounded to 0.1.'),
  is_kst: z.boolean().optional(),
  reason: z.enum(REASONS).optional(),
  failure: failureSchema.nullish(),
  known: text.describe('The reason that known-failures.yaml gives.'),
  pinned: text.describe('The failure that known-failures.yaml pins, when the test now fails in another way.'),
  cases: z.record(z.string(), caseSchema).optional().describe('The cases that a native report has for this test.'),
});

export const metaSchema = z.looseObject({
  lang: z.string(),
  timestamp: z.string(),
  format_version: z.int().positive().optional(),
  job: text,
  tools: z.record(z.string(), z.string()).optional(),
  notes: z.array(z.string()).optional(),
  suite: z.object({ args: z.array(z.string()), digest: z.string() }).optional(),
  shard: z
    .object({ index: z.int().positive(), count: z.int().positive() })
    .refine(({ index, count }) => index <= count, 'the index is above the count')
    .optional(),
  partial: z.boolean().optional().describe('Only some tests were run, so an absent test was not removed.'),
  incomplete: text.describe('Why tests may be missing that should have run.'),
  outside_tests: text.describe('The message of a failure that no test owns.'),
  error: text.describe('Why the job could not run.'),
  ci: z.record(z.string(), z.union([z.string(), z.number()]).nullable()).optional(),
});

export const ciJsonSchema = z.object({ $meta: metaSchema }).catchall(verdictSchema);

export const detailsSchema = z.looseObject({
  format_version: z.int().positive(),
  tests: z.record(z.string(), z.looseObject({ kst: text, ksy: text, inputs: text })),
  sources: z.record(z.string(), z.string()),
  coverage: z
    .record(
      z.string(),
      z.object({
        total: z.number(),
        unreached: z.array(z.object({ kind: z.enum(['field', 'case', 'instance']), path: z.string() })),
      }),
    )
    .optional(),
});
