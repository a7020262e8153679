/** The lines that `--reporter json` prints. This one definition gives their type and `schemas/events.schema.json`. */
import * as z from 'zod';
import { CHANGE_KINDS } from '../../aggregate/compare/comparison.js';
import { metaSchema, verdictSchema } from '../../aggregate/results/ci-json-schema.js';
import { STAGES } from '../../runners/engine/job.js';

const job = z.string().describe('The name of the job, such as `python@pypy`.');
const test = z.string();
const count = z.int().nonnegative();
const verdict = verdictSchema.required({ status: true });
const exitStatus = z.int().describe('The exit status that the run gives.');

const change = z.object({
  kind: z.enum(CHANGE_KINDS),
  job,
  test,
  case: z.string().optional(),
  regression: z.boolean(),
});

export const eventSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('run-started'),
    root: z.string().describe("The suite's absolute folder. The file names of failures are relative to it."),
    jobs: z.array(job),
  }),
  z
    .object({ kind: z.literal('job-planned'), job, tests: count })
    .describe('A hand-written spec or a command may give more verdicts than this.'),
  z.object({ kind: z.literal('stage'), job, stage: z.enum(STAGES) }),
  z.object({ kind: z.literal('test-ran'), job }).describe('One more test has run. Its verdict comes later.'),
  z
    .object({ kind: z.literal('verdict'), job, test, verdict, cached: z.boolean() })
    .describe('Known failures are not marked yet: `job-finished` says what is unexpected.'),
  z.object({
    kind: z.literal('job-left-out'),
    job,
    reason: z.string().optional().describe('What to install. It is absent when the job has nothing to do.'),
  }),
  z.object({
    kind: z.literal('job-finished'),
    job,
    folder: z.string().describe('Where its ci.json is.'),
    meta: metaSchema,
    tests: count,
    cached: count,
    seconds: z.number(),
    unexpected: z.array(z.object({ test, verdict })).describe('Failures that are not known, and known ones that pass.'),
    log: z.string().optional().describe('What the tool at fault printed, when the job could not run.'),
  }),
  z.object({
    kind: z.literal('run-finished'),
    exitStatus,
    seconds: z.number(),
    dashboard: z.string().optional().describe('The path of the page.'),
    comparison: z
      .object({ regressions: count, changes: z.array(change) })
      .optional()
      .describe('With --baseline.'),
    snapshots: z.array(z.string()).optional().describe('With --update-snapshots: the files that changed.'),
    knownFailures: z
      .object({ file: z.string(), added: count, removed: count, pinned: count, changed: count })
      .optional()
      .describe('With --update-known-failures.'),
  }),
  z
    .object({
      kind: z.literal('run-failed'),
      exitStatus,
      message: z.string(),
      place: z.object({ file: z.string(), line: count.optional(), column: count.optional() }).optional(),
    })
    .describe('In place of `run-finished`: the call or the settings are wrong, or there is nothing to run.'),
]);

export type JsonEvent = z.input<typeof eventSchema>;
