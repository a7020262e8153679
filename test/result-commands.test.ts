/** `aggregate`, `merge` and `compare`, from their arguments to their exit status. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it, vi } from 'vitest';
import { loadResults, writeJobResults } from '../aggregate/results/job-folder.js';
import * as aggregate from '../cli/commands/aggregate.js';
import * as compare from '../cli/commands/compare.js';
import * as merge from '../cli/commands/merge.js';
import { explainError } from '../cli/explain-error.js';
import { needShared } from './prerequisites.js';
import { jobOf, statusesOf } from './results.js';
import { scratch } from './scratch.js';

/** Runs a command in this process, in that folder. */
async function call({ define }: { define(command: Command): void }, cwd: string, ...args: string[]) {
  const [command, home] = [new Command().exitOverride(), process.cwd()];
  const printed = { stdout: '', stderr: '' };
  vi.stubEnv('GITHUB_ACTIONS', '');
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
