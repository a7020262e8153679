/** Adds up how one job's values compare with the reference's, over all samples. */
import type { Verdict } from '../../aggregate/results/result.js';
import { oneLine } from '../../aggregate/results/printable.js';
import type { Member } from '../../kst/ksy/declarations.js';
import { compareValues, type Comparison, type Difference, type Gap } from '../../kst/reference/walk/compare.js';
import { nameOfMember } from '../../kst/reference/walk/outline.js';
import { PARSING } from '../../kst/reference/walk/value-path.js';
import type { WalkOutcome } from '../../runners/engine/walk.js';
import type { Sample } from './samples.js';

/** One place where a job and the reference part. A crash or a hang has no `difference`. */
export interface Example extends Pick<Difference, 'path' | 'expected' | 'actual' | 'position'> {
  sample: Sample;
  member?: Member;
  difference?: Difference;
}

function describe({ status, failure }: Verdict): string {
  const lines = (failure?.message ?? status).split('\n').filter((line) => line.trim());
  return oneLine((lines.find((line) => /error/i.test(line)) ?? lines[0] ?? status).trim(), 300);
}

export class JobComparison {
  compared = 0;
  /** Samples on which the job and the reference both fail to parse, with the same error. */
  sameErrors = 0;
  /** By the field's name, or else by what went wrong with the sample as a whole, such as `(parsing)`. */
  readonly disagreements = new Map<string, { count: number; first: Example }>();
  /** By field, then by cause: how many values could not be compared. */
  readonly gaps = new Map<string, Map<Gap, number>>();
  /** The samples of which some values were never reached. */
  readonly partial = new Set<Sample>();
  /** Nothing was compared, since the format or kstest's own walker does not build. */
  buildFailure?: { of: 'format' | 'walker'; isRejected: boolean; message: string };

  constructor(
    readonly job: string,
    private readonly readsAbsentAsZero: boolean,
  ) {}

  private disagree(key: string, count: number, first: Example): void {
    const known = this.disagreements.get(key);
    if (known) known.count += count;
    else this.disagreements.set(key, { count, first });
  }

  private addValues(sample: Sample, { compared, differences, gaps, skippedValues }: Comparison): void {
    this.compared += compared;
    if (skippedValues) this.partial.add(sample);
    for (const [member, { count, first }] of differences) {
      this.disagree(member ? nameOfMember(member) : PARSING, count, { ...first, sample, member, difference: first });
    }
    for (const [member, counts] of gaps) {
      const key = member ? nameOfMember(member) : PARSING;
      const all = this.gaps.get(key) ?? new Map<Gap, number>();
      for (const [gap, count] of counts) all.set(gap, (all.get(gap) ?? 0) + count);
      this.gaps.set(key, all);
    }
  }

  add(sample: Sample, { values, failure }: WalkOutcome): void {
    if (failure?.status.endsWith('_build_failed')) {
      const of = failure.status === 'format_build_failed' ? 'format' : 'walker';
      this.buildFailure = { of, isRejected: failure.reason === 'compiler_error', message: describe(failure) };
      return;
    }
    const comparison =
      values === undefined
        ? undefined
        : compareValues(sample.outline, sample.expected.file, values, this.readsAbsentAsZero);
    if (comparison) this.addValues(sample, comparison);
    const endedAt = comparison?.endedAt;
    if (!failure && endedAt === undefined) {
      if (sample.error && comparison?.differences.size === 0) this.sameErrors++;
      return;
    }
    this.partial.add(sample);
    const kind = failure?.reason === 'timeout' ? 'hang' : failure?.reason === 'out_of_memory' ? 'memory' : 'crash';
    const where = endedAt === undefined || endedAt === PARSING ? '' : `, at or after ${endedAt}`;
    const actual = `${failure ? describe(failure) : 'its list of values breaks off'}${where}`;
    const expected = sample.error ? `error: ${sample.error.describe()}` : 'no error';
    this.disagree(`(${kind})`, 1, { sample, path: `(${kind})`, expected, actual, position: Infinity });
  }
}
