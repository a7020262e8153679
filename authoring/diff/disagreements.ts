/** Compares what the targets make of some samples. Python's values are the yardstick, not the truth. */
import type { Job } from '../../runners/engine/job.js';
import { runTests } from '../../runners/observe/scratch-run.js';
import { UnavailableError } from '../../runners/host/tools.js';
import { InputError, JobError } from '../../support/errors.js';
import { type Assertion, type Finding, type Gap, isGap, LANGUAGES_WITHOUT_ABSENCE } from '../record/assertions.js';
import { COMPILING, cutsOff, type Difference, findDifferences, PARSING, type Probe } from './probing.js';
import { planSample, type Sample } from '../record/sample.js';
import type { Context } from '../record/context.js';

export interface Disagreement {
  path: string;
  /** Each value or error, with the jobs that gave it. Python's is first. */
  sides: { text: string; jobs: string[] }[];
  /** What holds in Python. Absent for the file as a whole, and where a test cannot say it. */
  assertion?: Assertion;
}

export interface SampleComparison {
  sample: Sample;
  disagreements: Disagreement[];
  /** What was not compared, or not in full. */
  gaps: Gap[];
}

export interface Comparison {
  /** The jobs that took part, Python first. */
  jobs: string[];
  /** Those of them that were not asked whether plain values are absent. */
  blind: string[];
  leftOut: { job: string; error: JobError; fatal: boolean }[];
  samples: SampleComparison[];
}

/** Any value of the right type makes a target evaluate the path, and say what it got. */
const STAND_INS = ['0', '""', 'false', '[]'];

function errorProbe(context: Context, { file }: Sample, index: number, { path }: Gap): Probe | undefined {
  for (const expected of STAND_INS) {
    try {
      return {
        sample: index,
        test: planSample(context, file, { findings: [{ actual: path, expected }] }),
        mustFail: true,
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

function isNull({ path }: Gap): Assertion {
  return { actual: path, expected: 'null' };
}

function probesOf(context: Context, sample: Sample, index: number): { probes: Probe[]; gaps: Gap[] } {
  const { file, error, findings } = sample;
  const test = planSample(context, file, { findings, exception: error?.name });
  const probes: Probe[] = [{ sample: index, test, mustFail: error && !error.name }];
  const gaps = findings.filter(isGap).filter((gap) => {
    const probe = gap.kind === 'error' && errorProbe(context, sample, index, gap);
    if (probe) probes.push(probe);
    return !probe;
  });
  const absent = gaps.filter(({ kind }) => kind === 'absent').map(isNull);
  if (absent.length > 0)
    probes.push({ sample: index, test: planSample(context, file, { findings: absent }), needsAbsence: true });
  return { probes, gaps };
}

interface Mark {
  path: string;
  text: string;
  assertion?: Assertion;
  needsAbsence?: boolean;
}

function markOf(finding: Finding): Mark[] {
  if (!isGap(finding)) {
    const text = 'expected' in finding ? finding.expected : `error: ${finding.exception}`;
    return [{ path: finding.actual, text, assertion: finding }];
  }
  const { path, kind, text } = finding;
  if (kind === 'absent') return [{ path, text: 'null', assertion: isNull(finding), needsAbsence: true }];
  return kind === 'error' ? [{ path, text: `error (Python's is ${text})` }] : [];
}

/** What Python did, in the order in which disagreements are reported. */
function yardstickOf({ error, findings }: Sample): Mark[] {
  return [
    { path: COMPILING, text: 'no error' },
    { path: PARSING, text: error ? `error (Python's is ${error.message})` : 'no error' },
    ...findings.flatMap(markOf),
  ];
}

function disagreementsOf(
  sample: Sample,
  byJob: ReadonlyMap<string, readonly Difference[]>,
  blind: readonly string[],
): Disagreement[] {
  return yardstickOf(sample).flatMap(({ path, text, assertion, needsAbsence }) => {
    const sides = [{ text, jobs: [] as string[] }];
    for (const [job, differences] of byJob) {
      if (needsAbsence && blind.includes(job)) continue;
      const own = differences.find((difference) => difference.path === path);
      if (differences.some((difference) => cutsOff(difference, path))) continue;
      const side = own ? sides.slice(1).find((each) => each.text === own.text) : sides[0];
      if (side) side.jobs.push(job);
      else if (own) sides.push({ text: own.text, jobs: [job] });
    }
    return sides.length > 1 ? [{ path, sides, assertion }] : [];
  });
}

function parses({ target }: Job): boolean {
  return target.kind === 'language' && target.mode === 'parse';
}

/** The jobs to compare with Python. Throws when `named` has one that parses nothing. */
export function rivalsOf({ jobs, python }: Context, named: boolean): Job[] {
  const other = jobs.find((job) => !parses(job));
  if (other && named) throw new InputError(`${other.name} gives no parsed values to compare. Leave it out.`);
  const rivals = jobs.filter((job) => parses(job) && job.name !== python.name);
  if (rivals.length > 0) return rivals;
  throw new InputError('there is no target to compare Python with. Name another with --target.');
}

export async function compareTargets(
  context: Context,
  rivals: readonly Job[],
  samples: readonly Sample[],
): Promise<Comparison> {
  const planned = samples.map((sample, index) => ({ sample, ...probesOf(context, sample, index) }));
  const probes = planned.flatMap((each) => each.probes);
  const blind = rivals
    .filter(({ target }) => LANGUAGES_WITHOUT_ABSENCE.includes(target.language))
    .map(({ name }) => name);
  const probesFor = ({ name }: Job): Probe[] =>
    probes.filter(({ needsAbsence }) => !needsAbsence || !blind.includes(name));
  const outcomes = await Promise.allSettled(
    rivals.map((job) => findDifferences(probesFor(job), (tests) => runTests(context.bench, job, tests))),
  );

  const found = new Map<string, Difference[]>([[context.python.name, []]]);
  const leftOut: Comparison['leftOut'] = [];
  outcomes.forEach((outcome, index) => {
    const job = rivals[index]?.name ?? '';
    if (outcome.status === 'fulfilled') found.set(job, outcome.value);
    else if (!(outcome.reason instanceof JobError)) throw outcome.reason;
    else
      leftOut.push({
        job,
        error: outcome.reason,
        fatal: context.jobsAreNamed || !(outcome.reason instanceof UnavailableError),
      });
  });
  return {
    jobs: [...found.keys()],
    blind: blind.filter((job) => found.has(job)),
    leftOut,
    samples: planned.map(({ sample, gaps }, index) => {
      const own = [...found].map(([job, all]) => [job, all.filter((each) => each.sample === index)] as const);
      return { sample, gaps, disagreements: disagreementsOf(sample, new Map(own), blind) };
    }),
  };
}
