/** Gathers what an opened cell shows. Jobs repeat each other's failures and sources, so each is stored once. */
import type { FinishedJob } from '../aggregate/history/history.js';
import { casesOf } from '../aggregate/results/cases.js';
import { clip, oneLine } from '../aggregate/results/printable.js';
import { isFailure, type Failure, type Verdict } from '../aggregate/results/result.js';
import type { CaseSummary, SiteDetails } from './site-data.js';
import { verdictsOf } from './summarize.js';

/** In characters. The page links to the job's JSON, which has the whole text. */
const MAX_TEXT = 8000;
const MAX_SOURCE = 200_000;

class Pool<Item> {
  readonly items: Item[] = [];
  private readonly indexes = new Map<string, number>();

  add(item: Item, key = JSON.stringify(item)): number {
    let index = this.indexes.get(key);
    if (index === undefined) this.indexes.set(key, (index = this.items.push(item) - 1));
    return index;
  }
}

function shortened(failure: Failure): Failure {
  const { message, trace, expected, actual, log } = failure;
  return {
    ...failure,
    message: clip(message, MAX_TEXT),
    trace: trace ? clip(trace, MAX_TEXT) : undefined,
    expected: expected && clip(expected, MAX_TEXT),
    actual: actual && clip(actual, MAX_TEXT),
    log: log && log.length > MAX_TEXT ? `…${log.slice(-MAX_TEXT)}` : log,
  };
}

function summarizeCases(verdict: Verdict): CaseSummary | undefined {
  const cases = [...casesOf(verdict)];
  const failing = cases
    .filter(([, { status }]) => isFailure(status))
    .map(([name, { status, failure }]) => ({ name, status, message: failure && oneLine(failure.message) }));
  return cases.length > 1 && failing.length > 0 ? { total: cases.length, failing } : undefined;
}

function own<Value>(record: Record<string, Value> | undefined, key: string): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function gatherDetails(runs: readonly FinishedJob[], tests: readonly string[]): SiteDetails {
  const failures = new Pool<Failure>();
  const sources = new Pool<SiteDetails['sources'][number]>();
  const sourceLists = new Pool<number[][]>();

  const jobs = runs.map(({ results, details }) => {
    const sourceIndexes = new Map(
      Object.entries(details?.sources ?? {}).map(([path, text]) => [
        path,
        sources.add({ path, text: clip(text, MAX_SOURCE) }, `${path}\0${text}`),
      ]),
    );
    const given = verdictsOf(results);
    const verdicts: SiteDetails['jobs'][number]['verdicts'] = {};
    const list = tests.map((test, index) => {
      const verdict = given.get(test);
      if (verdict && verdict.status !== 'passed') {
        const { failure, reason, elapsed } = verdict;
        verdicts[index] = {
          failure: failure && failures.add(shortened(failure)),
          reason,
          elapsed,
          cases: summarizeCases(verdict),
        };
      }
      const { kst = '', ksy = '' } = own(details?.tests, test) ?? {};
      return [sourceIndexes.get(kst), sourceIndexes.get(ksy)].filter((source) => source !== undefined);
    });
    return { sourceList: sourceLists.add(list), verdicts };
  });
  return { failures: failures.items, sources: sources.items, sourceLists: sourceLists.items, jobs };
}
