/**
 * Files that kstest 0.1.0 wrote or read must open with the same results. `released-files.txt` holds them byte for byte,
 * each after a heading with its path, so that no formatter touches them. The compiled folder was written with a small
 * stand-in for the compiler.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { formatHistory, readHistory } from '../aggregate/history/history-file.js';
import { isLatestRun } from '../aggregate/history/history.js';
import { renderCiJson } from '../aggregate/results/job-writer.js';
import { loadResults } from '../ci/api.js';
import { packagePath } from '../support/package-path.js';
import { scratch } from './scratch.js';
import { run } from './small-suite.js';

const [, ...parts] = readFileSync(packagePath('test/released-files.txt'), 'utf8').split(/==> (.*) <==\n/);
const FILES = Object.fromEntries(parts.flatMap((part, index) => (index % 2 ? [] : [[part, parts[index + 1]!]])));
const JOB = 'javascript@strict';
const STATUSES = { Known: 'failed', Right: 'passed', Wrong: 'failed' };

it('reads ci.json, details.json and the history, and loses nothing of them', () => {
  const out = join(scratch(FILES), 'out');
  const [job] = loadResults([out]);
  expect(renderCiJson(job!.results)).toBe(FILES[`out/${JOB}/ci.json`]);
  expect(job!.details).toEqual(JSON.parse(FILES[`out/${JOB}/details.json`]!));
  const history = readHistory(join(out, 'kstest-history.json'));
  expect(formatHistory(history)).toBe(FILES['out/kstest-history.json']);
  expect(isLatestRun(history, job!)).toBe(true);
});

it('runs with those settings and known failures, finds no change, and continues the history', async () => {
  const top = scratch(FILES);
  const out = join(top, 'out');
  const { exitStatus, statuses, verdicts, meta, comparison } = await run({
    suite: join(top, 'suite'),
    out,
    baseline: out,
    dashboard: true,
  });
  expect([exitStatus, meta?.job, statuses]).toEqual([0, JOB, STATUSES]);
  expect([verdicts.get('Known')?.known, verdicts.get('Wrong')?.known]).toEqual(['second is 2, not 3', undefined]);
  expect(comparison).toMatchObject({ unchanged: 3 });
  const history = readHistory(join(out, 'kstest-history.json')).jobs.get(JOB)!;
  expect(history.runs.map(({ passed, total }) => `${passed}/${total}`).sort()).toEqual(['0/1', '1/3', '1/3']);
});

it('runs from the compiled folder', async () => {
  const top = scratch(FILES);
  const { exitStatus, statuses, meta } = await run({ suite: join(top, 'suite'), compiled: join(top, 'compiled') });
  expect(meta?.error).toBeUndefined();
  expect([exitStatus, statuses, meta?.tools?.compiler]).toEqual([1, STATUSES, expect.stringContaining('stand-in')]);
});
