import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sampleJob } from '../../test/sample-jobs.js';
import { scratch } from '../../test/scratch.js';
import { formatHistory, parseHistory, readHistory, writeHistory } from './history-file.js';
import { addRun, emptyHistory, type FinishedJob, firstBroke, flakyTests, MAX_RUNS, trendOf } from './history.js';
import type { Status } from '../results/result.js';

const historyOf = (...runs: FinishedJob[]) => runs.reduce((history, run) => addRun(history, [run]), emptyHistory());
const run = (day: number, status: Status, inputs = `day ${day}`) =>
  sampleJob('go', { A: status, B: 'passed' }, { day, details: { tests: { A: { inputs } } } });

describe('history', () => {
  it('dates a break to the first run of the current spell of failures', () => {
    const statuses: Status[] = ['passed', 'failed', 'passed', 'leak', 'failed'];
    const history = historyOf(...statuses.map((status, index) => run(index + 1, status)));
    expect(firstBroke(history, 'go', 'A')?.timestamp).toBe('2025-01-04T00:00:00Z');
    expect(trendOf(history, 'go').map(({ passed }) => passed)).toEqual([2, 1, 2, 1, 1]);
    expect(firstBroke(historyOf(run(1, 'failed'), run(2, 'failed')), 'go', 'A')).toBeUndefined();
  });

  it('counts a flip only on unchanged inputs', () => {
    const flipping = historyOf(run(1, 'passed', 'x'), run(2, 'failed', 'x'), run(3, 'passed', 'x'));
    expect(flakyTests(flipping, 'go')).toEqual(new Map([['A', 2]]));
    expect(flakyTests(historyOf(run(1, 'passed'), run(2, 'failed')), 'go').size).toBe(0);
  });

  it('ignores a run that it already has', () => {
    const history = historyOf(run(1, 'passed'), run(2, 'failed'));
    expect(addRun(history, [run(2, 'failed')])).toEqual(history);
  });

  it('removes a test only after a run of the whole suite', () => {
    const after = (partial: boolean) =>
      historyOf(run(1, 'passed'), sampleJob('go', { A: 'passed' }, { day: 2, partial })).jobs.get('go')!.changes;
    expect(after(true)).toEqual([]);
    expect(after(false)).toEqual([{ test: 'B', before: 'passed' }]);
  });

  it('compares across a run that died', () => {
    const history = historyOf(run(1, 'passed'), sampleJob('go', {}, { day: 2, error: 'no go' }), run(3, 'failed'));
    expect(trendOf(history, 'go').map(({ died }) => died)).toEqual([undefined, true, undefined]);
    expect(history.jobs.get('go')!.changes).toEqual([{ test: 'A', before: 'passed', after: 'failed' }]);
  });

  it('keeps the newer verdicts when an older run arrives late', () => {
    const history = historyOf(run(2, 'failed'), run(1, 'passed'));
    expect(trendOf(history, 'go').map(({ passed }) => passed)).toEqual([2, 1]);
    expect(history.jobs.get('go')!.tests.get('A')!.status).toBe('failed');
  });

  it('stays bounded, and forgets flips with their runs', () => {
    const later = Array.from({ length: MAX_RUNS + 5 }, (_, index) => run(index + 2, 'passed', 'x'));
    const history = historyOf(run(1, 'failed', 'x'), ...later);
    expect(trendOf(history, 'go')).toHaveLength(MAX_RUNS);
    expect(flakyTests(history, 'go').size).toBe(0);
  });
});

describe('the history file', () => {
  it('gives back what was written, and is empty when absent', () => {
    const file = join(scratch(), 'history.json');
    expect(readHistory(file)).toEqual(emptyHistory());
    const history = historyOf(run(1, 'passed', 'x'), run(2, 'failed', 'x'));
    writeHistory(file, history);
    expect(readHistory(file)).toEqual(history);
  });

  it('is refused when cut off, of another shape, or newer', () => {
    const text = formatHistory(historyOf(run(1, 'passed')));
    expect(() => parseHistory(text.slice(0, -9), 'h.json')).toThrow(/^h\.json: this is not a history/);
    expect(() => parseHistory(text.replace('"status":"passed"', '"status":"fine"'), 'h.json')).toThrow(/status/);
    expect(() => parseHistory('{"history_version": 99}', 'h.json')).toThrow(/Upgrade kstest/);
  });
});
