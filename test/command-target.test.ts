import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../support/package-path.js';
import { scratch, writeFiles, type Files } from './scratch.js';
import { byteTest, run } from './small-suite.js';

/** The files that the guide shows, each in a block whose first line is a comment with its name. */
function guideFiles(): Files {
  const guide = readFileSync(packagePath('docs/adding-a-target.md'), 'utf8');
  return Object.fromEntries(
    [...guide.matchAll(/```\w+\n(?:#|\/\/) (kstest\.yaml|port\.cjs)\n([^]*?)```/g)].map(([, name, text]) => [
      name,
      text,
    ]),
  );
}

const SUITE = { ...byteTest('right'), ...byteTest('wrong', 8) };
const targets = ['port'];
const settings = (script: string, more = '') => ({
  'kstest.yaml': `jobs: {port: {command: [node, port.cjs, '{reports}'], ${more}}}`,
  'port.cjs': `const fs = require('fs'), report = (cases, file = process.argv[2] + '/a.xml') => fs.writeFileSync(file, '<testsuite>' + cases + '</testsuite>');\n${script}`,
});

it('gives a column from the example in the guide', async () => {
  const { statuses, exitStatus } = await run({ suite: scratch({ ...SUITE, ...guideFiles() }), targets });
  expect([exitStatus, statuses]).toEqual([1, { Right: 'passed', Wrong: 'failed' }]);
});

it('fails a planned test that the command does not report, unless `tests` leaves it out', async () => {
  const script = `report('<testcase name="Right"/>')`;
  const { verdicts } = await run({ suite: scratch({ ...SUITE, ...settings(script) }), targets });
  expect(verdicts.get('Wrong')).toMatchObject({ status: 'failed', reason: 'not_run' });
  const limited = await run({ suite: scratch({ ...SUITE, ...settings(script, 'tests: [right]') }), targets });
  expect([limited.exitStatus, limited.statuses]).toEqual([0, { Right: 'passed' }]);
});

it('does not take the reports of an earlier run for new ones', async () => {
  const suite = scratch({
    ...SUITE,
    ...settings(`report('<testcase name="Right"/><testcase name="Wrong"/>', 'out.xml')`, 'reports: out.xml'),
  });
  expect((await run({ suite, targets })).exitStatus).toBe(0);
  writeFiles(suite, { 'port.cjs': 'console.log("did not build")' });
  const { exitStatus, meta, jobs } = await run({ suite, targets });
  expect([exitStatus, meta?.error, jobs[0]!.log]).toEqual([
    3,
    expect.stringMatching(/no new report/),
    'did not build\n',
  ]);
});

it('does not trust clean reports from a command that failed', async () => {
  const suite = scratch({
    ...SUITE,
    ...settings(`report('<testcase name="Right"/><testcase name="Wrong"/>'); process.exit(9)`),
  });
  expect((await run({ suite, targets })).meta?.error).toMatch(/exit status 9, though its reports show no failure/);
});

it('fails for a failure that its reports give to no test', async () => {
  const script = `report('<error message="teardown broke"/><testcase name="Right"/><testcase name="Wrong"/>')`;
  const { meta, exitStatus } = await run({ suite: scratch({ ...SUITE, ...settings(script) }), targets });
  expect(exitStatus).toBe(1);
  expect(meta?.notes).toEqual(['a.xml has a failure outside any test: teardown broke']);
});

const OWN_TESTS = `report('<testcase name="Right"/><testcase name="Wrong"/><testcase name="Own"><failure/></testcase>')`;

it('runs in a folder with no .kst, named or not, and takes a filter', async () => {
  const suite = scratch(settings(OWN_TESTS));
  for (const options of [{ targets }, {}]) {
    const { exitStatus, jobs, verdicts } = await run({ suite, ...options });
    expect([exitStatus, jobs.length, verdicts.size]).toEqual([1, 1, 3]);
  }
  expect((await run({ suite, filters: ['right'] })).statuses).toEqual({ Right: 'passed' });
  await expect(run({ suite, filters: ['rihgt'] })).rejects.toThrow(/no test matches/);
});

it('keeps a failing test that is in no plan, in a shard and with --failed', async () => {
  const options = { suite: scratch({ ...SUITE, ...settings(OWN_TESTS) }), targets, out: scratch() };
  expect((await run({ ...options, shard: { index: 1, count: 2 } })).statuses).toEqual({
    Right: 'passed',
    Own: 'failed',
  });
  expect((await run({ ...options, failed: true })).statuses).toEqual({ Own: 'failed' });
});

it('fails when a report is cut off after the planned tests', async () => {
  const script = `fs.writeFileSync(process.argv[2] + '/a.xml', '<testsuite><testcase name="Right"/><testcase name="Wrong"/>')`;
  expect((await run({ suite: scratch({ ...SUITE, ...settings(script) }), targets })).exitStatus).toBe(1);
});
