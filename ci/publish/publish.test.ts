import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it, vi } from 'vitest';
import { loadResults, writeJobResults } from '../../aggregate/results/job-folder.js';
import { KSTEST } from '../../test/cli.js';
import { commitAll, git } from '../../test/git.js';
import { jobOf, statusesOf } from '../../test/results.js';
import { scratch, writeFiles } from '../../test/scratch.js';
import { gitSettings } from './branch.js';
import { withoutCredentials } from './git.js';
import { fetchBaseline, publishResults, type ResultsBranch } from './publish.js';

function newRemote(): ResultsBranch {
  const remote = scratch();
  git(remote, 'init', '--quiet', '--bare');
  return { remote, branch: 'kstest-results/main' };
}

function setHook({ remote }: ResultsBranch, script: string): string {
  writeFiles(remote, { 'hooks/pre-receive': `#!/bin/sh\n${script}\n` });
  chmodSync(join(remote, 'hooks/pre-receive'), 0o755);
  return join(remote, 'hooks/pre-receive');
}

async function columns(where: ResultsBranch) {
  const { jobs } = await publishResults(where, []);
  return Object.fromEntries(jobs.map(({ job, results }) => [job, results.meta.error ?? statusesOf(results.verdicts)]));
}

const onDay = (day: number) => ({ timestamp: `2026-01-0${day}T00:00:00Z` });

it('replaces the column of a rerun alone, and keeps one commit', async () => {
  const where = newRemote();
  await publishResults(where, [jobOf('go', { A: 'passed' }, onDay(1)), jobOf('lua', { A: 'passed' }, onDay(1))]);
  const { jobs, history } = await publishResults(where, [jobOf('lua', { A: 'failed' }, onDay(2))]);
  expect(await columns(where)).toEqual({ go: { A: 'passed' }, lua: { A: 'failed' } });
  expect(jobs.map(({ results }) => results.meta.timestamp)).toEqual([onDay(1).timestamp, onDay(2).timestamp]);
  expect([...history.jobs.values()].map(({ runs }) => runs.length)).toEqual([1, 2]);
  expect(git(where.remote, 'rev-list', '--count', where.branch)).toBe('1');

  await publishResults(where, [], ['go']);
  expect(await columns(where)).toEqual({ lua: { A: 'failed' } });
});

it('lets no slow run replace a newer one', async () => {
  const where = newRemote();
  await publishResults(where, [jobOf('lua', { A: 'failed' }, onDay(2))]);
  await publishResults(where, [jobOf('lua', { A: 'passed' }, onDay(1))]);
  expect(await columns(where)).toEqual({ lua: { A: 'failed' } });
});

it('shows a job that died as missing, and keeps its last whole run as the baseline', async () => {
  const [where, folder] = [newRemote(), scratch()];
  expect(await fetchBaseline(where, folder)).toEqual([]);
  await publishResults(where, [jobOf('lua', { A: 'passed' }, onDay(1))]);
  await publishResults(where, [jobOf('lua', {}, { ...onDay(2), error: 'no results' })]);
  expect(await columns(where)).toEqual({ lua: 'no results' });
  expect(await fetchBaseline(where, folder)).toEqual(['lua']);
  expect(statusesOf(loadResults([folder])[0]!.results.verdicts)).toEqual({ A: 'passed' });
});

it('loses nothing when eight publish at once', async () => {
  const where = newRemote();
  // Holding each push back makes sure that they overlap.
  setHook(where, 'sleep 0.2');
  const names = Array.from({ length: 8 }, (_, index) => `python@${index}`);
  await Promise.all(names.map((job) => publishResults(where, [jobOf(job, { [job]: 'passed' })])));
  expect(await columns(where)).toEqual(Object.fromEntries(names.map((job) => [job, { [job]: 'passed' }])));
  expect([...(await publishResults(where, [])).history.jobs.keys()]).toEqual(names);
});

it('leaves the history readable when a publisher is killed in the middle of its push', async () => {
  const [where, folder] = [newRemote(), scratch()];
  await publishResults(where, [jobOf('go', { A: 'passed' })]);
  writeJobResults(folder, jobOf('lua', { A: 'passed' }).results);
  const hook = setHook(where, 'touch pushing; sleep 600');
  const [program, ...first] = KSTEST;
  const args = [...first, 'ci', 'publish', folder, '--remote', where.remote];
  const publisher = execa(program, args, { detached: true, reject: false, env: { TMPDIR: scratch() } });
  try {
    await vi.waitUntil(() => existsSync(join(where.remote, 'pushing')), { timeout: 300_000 });
  } finally {
    process.kill(-publisher.pid!, 'SIGKILL');
  }
  expect((await publisher).signal).toBe('SIGKILL');
  rmSync(hook);

  expect(await columns(where)).toEqual({ go: { A: 'passed' } });
  git(where.remote, 'fsck', '--strict');
  await publishResults(where, loadResults([folder]));
  expect(Object.keys(await columns(where))).toEqual(['go', 'lua']);
});

it('refuses a branch that it did not make, and a history that is damaged', async () => {
  const [{ remote }, clone] = [newRemote(), scratch({ 'README.md': 'mine' })];
  const pushed = (): string => {
    const commit = commitAll(clone);
    git(clone, 'push', '--quiet', remote, 'main');
    return commit;
  };
  const publish = () => publishResults({ remote, branch: 'main' }, [jobOf('go', { A: 'passed' })]);
  pushed();
  await expect(publish()).rejects.toThrow(/is not one that kstest made/);
  writeFileSync(join(clone, 'kstest-history.json'), '{');
  const commit = pushed();
  await expect(publish()).rejects.toThrow(/not a history of runs/);
  expect(git(remote, 'rev-parse', 'main')).toBe(commit);
});

it('gives up on a remote that refuses, and quotes it', async () => {
  const where = newRemote();
  setHook(where, 'echo no writing here; exit 1');
  await expect(publishResults(where, [jobOf('go', { A: 'passed' })])).rejects.toMatchObject({
    message: expect.stringContaining('was not changed'),
    log: expect.stringContaining('no writing here'),
  });
  await expect(publishResults({ ...where, remote: 'nowhere' }, [])).rejects.toThrow(/is not a remote/);
  await expect(publishResults({ ...where, branch: 'a..b' }, [])).rejects.toThrow(/cannot name a git branch/);
});

it("has git send the token to GitHub's server alone, and prints none", async () => {
  const env = gitSettings({ GITHUB_TOKEN: 'made-up', GITHUB_SERVER_URL: 'https://forge.invalid' });
  const headerFor = async (url: string) =>
    (await execa('git', ['config', '--get-urlmatch', 'http.extraheader', url], { env, reject: false })).stdout;
  expect(await headerFor('https://forge.invalid/a/b')).toBe(`Authorization: basic ${btoa('x-access-token:made-up')}`);
  expect(await headerFor('https://other.invalid/a/b')).toBe('');
  expect(withoutCredentials("to 'https://me:made-up@forge.invalid/a'")).toBe("to 'https://forge.invalid/a'");
});
