/** Divides a job's tests among the suite's sets of formats. See `kst/suite/format-sets.ts`. */
import type { Suite } from '../../kst/plan.js';
import { splitSuite } from '../../kst/suite/format-sets.js';
import type { LanguageTarget, Target } from '../target.js';
import { withBuildCarrier } from './build-tests.js';
import { isTest, listEntries, type Entry } from './entries.js';
import type { Selection } from './job.js';
import { findNativeFiles } from './native.js';
import { selectForJob, type Selectable } from './selection.js';

export interface SetPlan {
  suite: Suite;
  selection: Selection;
}

/**
 * Of entries with one name, the highest is run. Every set lists every hand-written spec. It runs in the set of the test
 * that it replaces, or else in the one that has the most of the formats that it names.
 */
function fitOf(entry: Entry, { tests, testSources }: Suite): number {
  if (entry.kind === 'settled' || isTest(entry.source)) return testSources.has(entry.file) ? Infinity : 0;
  return tests.some(({ name }) => name.split('.')[0] === entry.name) ? Infinity : entry.mentions.length;
}

function testsOfLanguage(
  sets: readonly Suite[],
  target: LanguageTarget,
  whole: Suite,
): (Selectable & { set: Suite })[] {
  const natives = findNativeFiles(whole, target);
  const best = new Map<string, { entry: Entry; set: Suite; fit: number }>();
  for (const set of sets) {
    for (const entry of listEntries(set, target, natives)) {
      const fit = fitOf(entry, set);
      if (fit > (best.get(entry.name)?.fit ?? -1)) best.set(entry.name, { entry, set, fit });
    }
  }
  return [...best.values()].map(({ entry: { name, split }, set }) => ({ name, split, set }));
}

/**
 * Filters and shards apply to the tests of all sets together, and each plan then selects its share by name. There is
 * always at least one plan. Throws a `NoMatchError`.
 */
export function planSets(whole: Suite, target: Target, selection: Selection): SetPlan[] {
  const sets = splitSuite(whole).map((set) => (target.kind === 'language' ? withBuildCarrier(set) : set));
  const [first = whole] = sets;
  if (sets.length === 1) return [{ suite: first, selection }];
  const tests =
    target.kind === 'language'
      ? testsOfLanguage(sets, target, whole)
      : sets.flatMap((set) => target.plan(set).map((name) => ({ name, set })));
  const selected = tests.length === 0 ? [] : selectForJob(tests, selection);
  const plans = sets.flatMap((suite) => {
    const names = new Set(selected.filter(({ set }) => set === suite).map(({ name }) => name));
    return names.size === 0 ? [] : { suite, selection: { names } };
  });
  if (plans.length > 0) return plans;
  return [tests[0] ? { suite: tests[0].set, selection: { names: new Set() } } : { suite: first, selection }];
}
