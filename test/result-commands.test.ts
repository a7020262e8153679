/** `aggregate`, `merge`, `compare` and `report`, from their arguments to their exit status. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it, vi } from 'vitest';
import { loadResults, writeJobResults } from '../aggregate/results/job-folder.js';
import * as aggregate from '../cli/commands/aggregate.js';
import * as compare from '../cli/commands/compare.js';
import * as merge from '../cli/commands/merge.js';
import * as report from '../cli/commands/report.js';
import * as run from '../cli/commands/run.js';
import { explainError } from '../cli/explain-error.js';
import { needShared } from './prerequisites.js';
import { jobOf, statusesOf } from './results.js';
import { scratch } from './scratch.js';

/** Runs a command in this process, in that folder. */
async function call({ define }: { define(command: Command): void }, cwd: string, ...args: string[]) {
  const [command, home] = [new Command().exitOverride(), process.cwd()];
  const printed = { stdout: '', stderr: '' };
  vi.spyOn(console, 'log').mockImplementation((text) => void (printed.stdout += text));
  vi.spyOn(console, 'error').mockImplementation((text) => void (printed.stderr += text));
  vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((printed.stdout += text)));
  define(command);
  process.chdir(cwd);
  const exitCode = await command.parseAsync(args, { from: 'user' }).then(() => process.exitCode ?? 0, explainError);
  process.chdir(home);
  process.exitCode = undefined;
  vi.restoreAllMocks();
  return { exitCode, ...printed };
}

it('aggregates reports, and compares the result with an earlier one', async () => {
  const cwd = scratch({
    'reports/x': '<testsuite><testcase name="TestA"><failure>boom</failure></testcase><testcase name="TestPart"/><te',
    'reports/kst_adoption.log': 'A\nB\n',
  });
  const aggregated = await call(aggregate, cwd, 'reports', '-t', 'go@1', '-o', 'new.json', '--ignore', 'P*');
  expect(aggregated).toMatchObject({ exitCode: 0, stdout: 'Wrote new.json: 1 failed, 1 not run.' });
  expect(aggregated.stderr).toContain('x is cut off');

  writeJobResults(join(cwd, 'old'), jobOf('go@0', { A: 'passed' }).results);
  const compared = await call(compare, cwd, 'old/ci.json', 'new.json', '--format', 'json');
  expect(compared.exitCode).toBe(1);
  expect(JSON.parse(compared.stdout)).toMatchObject({ broken: [{ test: 'A' }], added: [{ test: 'B' }] });
  expect((await call(compare, cwd, 'new.json', 'old/ci.json')).exitCode).toBe(0);

  const unrelated = await call(compare, cwd, 'old', 'new.json');
  expect(unrelated).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('nothing to compare') });
});

it('exits 3 for a report with no test, and leaves no earlier success in its place', async (context) => {
  const cwd = scratch();
  writeJobResults(cwd, jobOf('go', { A: 'passed' }).results);
  const folder = needShared(context, 'reports', 'damaged', 'no-tests');
  expect((await call(aggregate, cwd, folder, '--target', 'go', '--out', 'ci.json')).exitCode).toBe(3);
  expect(JSON.parse(readFileSync(join(cwd, 'ci.json'), 'utf8'))).toEqual({
    $meta: expect.objectContaining({ error: expect.stringContaining('holds a test') }),
  });
});

it('merges what there is, and exits 3, when an expected job left nothing', async () => {
  const cwd = scratch();
  writeJobResults(join(cwd, 'parts/a/go'), jobOf('go', { A: 'passed' }).results);
  expect((await call(merge, cwd, 'parts', '--expect', 'go,lua', '--out', 'all')).exitCode).toBe(3);
  const merged = loadResults([join(cwd, 'all')]).map(
    ({ results }) => results.meta.error ?? statusesOf(results.verdicts),
  );
  expect(merged).toEqual([{ A: 'passed' }, 'The job left no results.']);
});

it("does not merge into a folder of the user's own files", async () => {
  const cwd = scratch({ 'go/details.json': 'mine' });
  writeJobResults(join(cwd, 'parts/go'), jobOf('go', { A: 'passed' }).results);
  expect((await call(merge, cwd, 'parts', '--out', '.')).exitCode).toBe(2);
  expect(readFileSync(join(cwd, 'go/details.json'), 'utf8')).toBe('mine');
});

/** Aggregates two versions of a report, and compares them. */
async function compareReports(old: string, current: string) {
  const cwd = scratch({ 'old/a.xml': old, 'new/a.xml': current });
  for (const side of ['old', 'new']) {
    expect((await call(aggregate, cwd, side, '-t', 'unit', '-o', `${side}.json`)).exitCode).toBe(0);
  }
  return call(compare, cwd, 'old.json', 'new.json');
}

it.each([
  [
    'JUnit',
    'testsuite',
    (name, fails) =>
      `<testcase classname="a.SumSpec" name="${name}">${fails ? '<failure message="no"/>' : ''}</testcase>`,
  ],
  [
    'NUnit',
    'test-run',
    (name, fails) =>
      `<test-case classname="SumSpec" methodname="Adds" name="Adds(${name})" result="${fails ? 'Failed' : 'Passed'}"/>`,
  ],
])('names a case that breaks beside an old failure of its class, in %s', async (_, root, testCase) => {
  const report = (fails) => `<${root}>${testCase('negatives', true)}${testCase('one and one', fails)}</${root}>`;
  const { exitCode, stdout } = await compareReports(report(false), report(true));
  expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/^Broken \(1\)\n {2}unit {2}Sum: .*one and one/)]);
  expect((await compareReports(report(true), report(true))).exitCode).toBe(0);
});

it.each([
  ['is cut off between two tests', '<testsuite><testcase name="TestA"/>', /B {2}passed → failed/],
  [
    'fails outside its tests',
    '<testsuite><error message="teardown"/><testcase name="TestA"/><testcase name="TestB"/></testsuite>',
    /\(outside any test\) {2}passed → failed/,
  ],
])('finds a regression in a report that %s', async (_, current, text) => {
  const whole = '<testsuite><testcase name="TestA"/><testcase name="TestB"/></testsuite>';
  expect(await compareReports(whole, current)).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(text) });
});

it('exits 3 when no job could run on either side, and when a merged job was interrupted', async () => {
  const cwd = scratch();
  for (const side of ['old', 'new']) writeJobResults(join(cwd, side), jobOf('go', {}, { error: 'no go' }).results);
  expect((await call(compare, cwd, 'old', 'new')).exitCode).toBe(3);
  writeJobResults(join(cwd, 'part'), jobOf('go', { A: 'passed' }, { partial: true, incomplete: 'Ctrl-C' }).results);
  expect(await call(merge, cwd, 'part', '--out', 'all')).toMatchObject({
    exitCode: 3,
    stdout: expect.stringContaining('Ctrl-C'),
  });
});

it.each([
  [run, '--compiled gone', 'does not exist'],
  [run, '--compiled file', 'must be a folder'],
  [run, '--out file', 'must be a folder'],
  [run, '--out file/below', 'is not a folder'],
  [run, '--cache-dir file', 'must be a folder'],
  [run, '-I file/below', 'does not exist'],
  [run, '--runtime lua=gone', 'does not exist'],
  [run, '--baseline file/below', 'no such file'],
  [run, '--compiler ./gone', 'gone'],
  [run, 'file/below', 'file/below'],
  [aggregate, 'go -t go -o go', 'must be a file'],
  [aggregate, 'file/below -t go -o a.json', 'no such folder'],
  [merge, 'go -o file', 'must be a folder'],
  [compare, 'go file/below', 'no such file'],
  [report, 'go -o file', 'must be a folder'],
  [report, 'go -o site --history go', 'must be a file'],
  [report, 'go -o site --baseline gone', 'no such file'],
])('exits 2 with one line for a wrong path: %#', async (command, args, cause) => {
  const cwd = scratch({ file: '', 'a.ksy': 'meta: {id: a}', 'a.kst': 'id: a\ndata: {hex: 07}' });
  writeJobResults(join(cwd, 'go'), jobOf('go', { A: 'passed' }).results);
  const { exitCode, stderr } = await call(command, cwd, ...args.split(' '));
  expect([exitCode, stderr.split('\n')]).toEqual([2, [expect.stringContaining(cause)]]);
});
