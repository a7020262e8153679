/** The rows of the benchmark that are about one job. They share a copy of the suite, and its cold run. */
import type { Test } from '../kst/plan.js';
import {
  alternating,
  coldRun,
  nameOf,
  onCopies,
  sameStatuses,
  seconds,
  timeCells,
  timeOf,
  type Bench,
} from './measure.js';
import { median, type Measured, type SuiteCopy } from './suite-copy.js';
import { editFormat, editTest, testToEdit } from './suite-edits.js';
import { Watcher } from './watcher.js';

export interface JobRows {
  cold: boolean;
  edit: boolean;
  watch: boolean;
  isolate: boolean;
  /** How many saves to make while the memory is watched. */
  saves: number;
}

/** The first saves are slower, while V8 optimizes. */
const WARM_UP_SAVES = 4;
const TIMED_SAVES = 5;
/** Quick runs vary more, and cost little. */
const QUICK_REPEAT = 5;

const mib = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(0)} MiB`;

async function memoryRow(watcher: Watcher, saves: number, save: (count: number) => void): Promise<string> {
  const samples: NodeJS.MemoryUsage[] = [];
  const marks = [Math.ceil(saves / 5), Math.ceil(saves / 2), saves];
  for (let count = 1; count <= saves; count++) {
    await watcher.time(() => save(count));
    if (marks.includes(count)) samples.push(await watcher.memory());
  }
  const list = (part: 'heapUsed' | 'rss'): string => samples.map((sample) => mib(sample[part])).join(', ');
  return `after ${marks.join(', ')} saves: heap ${list('heapUsed')}; resident ${list('rss')}`;
}

async function* watchRows(
  copy: SuiteCopy,
  job: string,
  test: Test,
  cold: Measured,
  saves: number,
): AsyncGenerator<string[]> {
  const watcher = new Watcher(copy, job);
  const save = (count: number): void => (count % 2 === 0 ? editFormat : editTest)(copy.suite, test);
  try {
    await watcher.idle();
    const times: number[] = [];
    while (times.length < WARM_UP_SAVES + 2 * TIMED_SAVES) times.push(await watcher.time(() => save(times.length)));
    const expected = cold.statuses.filter((line) => line.startsWith(`${job} `));
    for (const [turn, kind] of ['.ksy', '.kst'].entries()) {
      const timed = times.slice(WARM_UP_SAVES).filter((_time, count) => count % 2 === turn);
      const statuses = `statuses: ${sameStatuses(expected, copy.statuses([job]))}`;
      yield [`\`${job}\`, \`--watch\`, one \`${kind}\``, seconds(median(timed)), '', '', statuses];
    }
    if (saves > 0) yield [`\`${job}\`, \`--watch\`, ${saves} saves`, '', '', '', await memoryRow(watcher, saves, save)];
  } finally {
    await watcher.stop();
  }
}

async function* rowsOn(bench: Bench, copies: SuiteCopy[], jobs: string[], wanted: JobRows): AsyncGenerator<string[]> {
  const [own] = copies as [SuiteCopy];
  const [job = ''] = jobs;
  const quick = { ...bench, repeat: Math.max(bench.repeat, QUICK_REPEAT) };
  const compared = wanted.cold || wanted.edit ? copies : [own];
  for (const copy of compared.slice(1)) await copy.runOneTest(jobs);
  const cold = await alternating(wanted.cold ? bench : { ...bench, repeat: 1, repeatSlow: 1 }, compared, (copy) =>
    coldRun(copy, jobs),
  );
  const [first] = cold[0] as [Measured];
  const statusesOf = (runs: readonly Measured[] = []): string =>
    `statuses: ${sameStatuses(first.statuses, ...runs.map(({ statuses }) => statuses))}`;

  if (wanted.cold) {
    yield [`${nameOf(jobs)}, cold`, ...timeCells(cold), statusesOf(cold[0])];
    const unchanged = await alternating(quick, copies, (copy) => copy.run(jobs));
    yield [`${nameOf(jobs)}, unchanged`, ...timeCells(unchanged), statusesOf(unchanged[0])];
  }
  if (wanted.isolate) {
    // It takes minutes, so it runs once.
    const isolated = await own.run(jobs, '--isolate');
    const ratio = `${(isolated.seconds / timeOf(cold[0] ?? [])).toFixed(1)} times the cold run`;
    yield [`${nameOf(jobs)}, \`--isolate\``, seconds(isolated.seconds), '', '', `${ratio}; ${statusesOf([isolated])}`];
  }
  if (!wanted.edit && !wanted.watch && wanted.saves === 0) return;
  const passes = (name: string): boolean =>
    ['', '.ReadWriteRoundtrip'].some((end) => first.statuses.includes(`${job} ${name}${end} passed`));
  const test = testToEdit(own.suite, passes);
  for (const [kind, edit] of wanted.edit ? Object.entries({ '.ksy': editFormat, '.kst': editTest }) : []) {
    const edited = await alternating(bench, copies, (copy) => (edit(copy.suite, test), copy.run(jobs)));
    yield [`${nameOf(jobs)}, one \`${kind}\` edited`, ...timeCells(edited), statusesOf(edited[0])];
  }
  if (wanted.watch || wanted.saves > 0) yield* watchRows(own, job, test, first, wanted.saves);
}

export function jobRows(bench: Bench, jobs: string[], wanted: JobRows, print: (row: string[]) => void): Promise<void> {
  return onCopies(bench, jobs, async (copies) => {
    for await (const row of rowsOn(bench, copies, jobs, wanted)) print(row);
  });
}
