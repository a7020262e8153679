/** Real report folders from Kaitai's public CI, and the statuses that its own aggregator derives from them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { declaredReportNames } from '../../runners/targets/command/report-names.js';
import { needShared } from '../../test/prerequisites.js';
import { statusesOf } from '../../test/results.js';
import { compareResults } from '../compare/compare.js';
import { loadResults } from '../results/job-folder.js';
import { targetOf } from '../results/job-names.js';
import { readReports } from './report-folder.js';

/** Graphviz's `passed.log` has these too. Upstream drops them by name, since they are only parts of other tests. */
const PARTS_OF_TESTS = /^(Imported(\d|And...|Root)|ImportsCircularB|OpaqueExternalType02Child|ParamsPassStruct)$/;

it('gives each folder its expected statuses, and each failure a message', async (context) => {
  const declared = await declaredReportNames();
  const root = needShared(context, 'reports');
  const jobs = readdirSync(root).filter((name) => name.includes('@'));
  expect(jobs.length).toBeGreaterThanOrEqual(15);
  for (const job of jobs) {
    const { verdicts, notes } = readReports(join(root, job, 'input'), { target: targetOf(job), declared });
    const rows = readFileSync(join(root, job, 'expected.tsv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1);
    const tests = [...verdicts].filter(([name]) => !(job.startsWith('graphviz') && PARTS_OF_TESTS.test(name)));
    expect(statusesOf(new Map(tests)), job).toEqual(Object.fromEntries(rows.map((row) => row.split('\t'))));
    expect(notes, job).toEqual([]);
    const failures = [...verdicts.values()].filter(({ status }) => status === 'failed');
    for (const { failure } of failures) expect(failure?.message, job).not.toMatch(/^$|no message|^Failed$/);
    expect(loadResults([join(root, job, 'published-ci.json')])[0]?.job).toBe(job);
  }
});

it("sees no change between Mocha's report and what upstream published from it, without messages", (context) => {
  const folder = needShared(context, 'reports', 'javascript@nodejs20');
  const published = loadResults([join(folder, 'published-ci.json')]);
  const { verdicts } = readReports(join(folder, 'input'));
  const ours = published.map(({ job, results }) => ({ job, results: { ...results, verdicts } }));
  expect(compareResults(published, ours)).toMatchObject({ changed: [], unchanged: 237 });
});

it('explains a crash by its memory error', (context) => {
  const { verdicts } = readReports(needShared(context, 'reports', 'cpp_stl_11@gcc11', 'input'));
  expect(verdicts.get('DebugArrayUser')).toMatchObject({
    reason: 'memory_error',
    failure: { message: 'Invalid read of size 8', file_name: expect.stringMatching(/\/debug_array_user.cpp$/) },
  });
});

it('keeps what a cut-off report finished, and fails the rest of the plan', (context) => {
  const folder = needShared(context, 'reports', 'damaged', 'cut-off');
  const { verdicts, reported, notes } = readReports(folder);
  expect(reported).toBe(readFileSync(join(folder, 'test-output-javascript.xml'), 'utf8').match(/<testcase /g)!.length);
  expect(verdicts.get('ExprMod')).toMatchObject({ status: 'passed', is_kst: true });
  expect(verdicts.get('ZlibWithHeader78')).toMatchObject({ status: 'failed', reason: 'not_run' });
  expect(notes).toEqual([expect.stringContaining('cut off')]);
});
