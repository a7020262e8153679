/**
 * Finds every value of some samples on which one target differs from Python. A test ends at its first failed
 * assertion, so what came after it is tried again in smaller tests. A target that agrees is built and run once.
 */
import { oneLine } from '../../aggregate/results/printable.js';
import type { Verdict, Verdicts } from '../../aggregate/results/result.js';
import type { Check, Test } from '../../kst/plan.js';

/** Stand where a path would, for a difference in the file as a whole. */
export const PARSING = '(parsing)';
export const COMPILING = '(compiling)';

const SPLIT = 8;

/** A test whose assertions hold in Python. */
export interface Probe {
  sample: number;
  test: Test;
  /** Python raised an error that a test cannot name, so here any error agrees, and a pass does not. */
  mustFail?: boolean;
  /** It asserts that plain values are absent. */
  needsAbsence?: boolean;
}

export interface Difference {
  sample: number;
  path: string;
  /** The target's value or error. */
  text: string;
}

/** Whether a target that differs so never gets to that path: it stopped earlier, or its array has no such item. */
export function cutsOff(difference: Difference, path: string): boolean {
  if (difference.path === path) return false;
  if (difference.path === COMPILING || difference.path === PARSING) return path !== COMPILING;
  const array = difference.path.replace(/\.(size|length)$/, '[');
  return array.endsWith('[') && path.startsWith(array) && parseInt(path.slice(array.length)) >= Number(difference.text);
}

/** What happened in place of the assertion's value. */
function describe({ status, failure }: Verdict): string {
  // The label that a message may start with names a line of a `.kst` that does not exist.
  const lines = (failure?.message ?? status).replace(/^\S+\.kst:\d+: .*\n/, '').split('\n');
  return failure?.actual ?? `error: ${oneLine(lines.slice(0, 2).join(' '))}`;
}

/** A leak is found after every assertion has held. */
function held({ status }: Verdict): boolean {
  return status === 'passed' || status === 'leak';
}

function split(probe: Probe, checks: readonly Check[]): Probe[] {
  const size = Math.ceil(checks.length / SPLIT);
  return Array.from({ length: checks.length && Math.ceil(checks.length / size) }, (_, part) => ({
    ...probe,
    test: { ...probe.test, checks: checks.slice(part * size, (part + 1) * size) },
  }));
}

class Search {
  readonly differences: Difference[] = [];
  private readonly parses = new Set<number>();
  /** By sample: probes that failed somewhere, and wait to hear whether parsing alone does. */
  private readonly waiting = new Map<number, [Probe, Verdict][]>();

  private note({ sample }: Probe, path: string, text: string): Probe[] {
    this.differences.push({ sample, path, text });
    return [];
  }

  private judgeParsing(probe: Probe, verdict: Verdict): Probe[] {
    if (probe.mustFail && verdict.reason === 'exception') return [];
    if (!held(verdict)) return this.note(probe, PARSING, describe(verdict));
    if (probe.mustFail) return this.note(probe, PARSING, 'no error');
    this.parses.add(probe.sample);
    return (this.waiting.get(probe.sample) ?? []).flatMap((earlier) => this.judge(...earlier));
  }

  /** Returns the probes that must follow. */
  judge(probe: Probe, verdict: Verdict): Probe[] {
    const { sample, test, mustFail } = probe;
    const [first, second] = test.checks;
    if (verdict.status === 'format_build_failed') return this.note(probe, COMPILING, describe(verdict));
    if (!first) return this.judgeParsing(probe, verdict);
    if (held(verdict)) return mustFail ? this.note(probe, first.text, 'no error') : [];

    const line = verdict.reason === 'assertion' ? Number(verdict.failure?.line_num) : undefined;
    const index = test.checks.findIndex((check) => check.line === line);
    const failed = test.checks[index];
    if (failed) {
      this.parses.add(sample);
      const difference = { sample, path: failed.text, text: describe(verdict) };
      this.differences.push(difference);
      return split(
        probe,
        test.checks.slice(index + 1).filter(({ text }) => !cutsOff(difference, text)),
      );
    }
    if (!this.parses.has(sample)) {
      const asked = this.waiting.get(sample);
      this.waiting.set(sample, [...(asked ?? []), [probe, verdict]]);
      return asked ? [] : [{ sample, test: { ...test, checks: [] } }];
    }
    if (second) return split(probe, test.checks);
    return mustFail && verdict.reason === 'exception' ? [] : this.note(probe, first.text, describe(verdict));
  }
}

export async function findDifferences(
  probes: readonly Probe[],
  run: (tests: Test[]) => Promise<Verdicts>,
): Promise<Difference[]> {
  const search = new Search();
  for (let round = probes; round.length > 0;) {
    // With its space, the name cannot be that of a hand-written spec, which would run in the test's place.
    const nameOf = (index: number): string => `Probe ${index}`;
    const verdicts = await run(
      round.map(({ test }, index) => ({ ...test, name: nameOf(index), identifier: `probe_${index}` })),
    );
    const lost: Verdict = { status: 'failed', elapsed: 0, failure: { message: 'the test gave no verdict' } };
    round = round.flatMap((probe, index) => search.judge(probe, verdicts.get(nameOf(index)) ?? lost));
  }
  return search.differences;
}
