/** `ci` and `init` as a user calls them, and clones whose line ends git has changed. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scaffold } from '../authoring/init/scaffold.js';
import { loadResults } from '../ci/api.js';
import { kstest } from './cli.js';
import { commitAll, git } from './git.js';
import { statusesOf } from './results.js';
import { scratch } from './scratch.js';

it.each([
  ['init file', 'the folder file is a file'],
  ['init file/below', 'file is not a folder'],
  ['ci matrix absent', 'the suite absent is not a folder'],
  ['ci matrix --since HEAD --published absent', '--published absent does not exist'],
  ['ci baseline --remote . --out file', '--out file is a file'],
  ['ci baseline --remote . --out out', 'is not a git repository'],
  ['ci publish --remote absent --site site', '`absent` is not a remote'],
  ['ci publish --remote . --site file', '--site file is a file'],
  ['ci publish absent', 'absent: there is no such file or folder'],
])('refuses the path in `kstest %s`', async (args, cause) => {
  const { exitCode, all } = await kstest(args.split(' '), { cwd: scratch({ file: '' }) });
  expect(all).toContain(cause);
  expect(exitCode).toBe(2);
});

const SUITE = {
  'line.ksy': 'meta: {id: line}\nseq:\n  - {id: text, type: str, encoding: ASCII, terminator: 10}\n',
  'unix.kst': `id: line\ndata: samples/unix é.txt\nasserts:\n  - {actual: text.length, expected: 3}\n`,
  'dos.kst': `id: line\ndata: dos.txt\nasserts:\n  - {actual: text.length, expected: 4}\n`,
  'samples/unix é.txt': 'one\ntwo\n',
  'dos.txt': 'one\r\ntwo\r\n',
};

/** Commits the suite, and returns a clone such as git makes on Windows. */
function windowsClone(suite: string): string {
  commitAll(suite);
  const clone = scratch();
  git(clone, 'clone', '--quiet', '--config', 'core.autocrlf=true', suite, '.');
  expect(readFileSync(join(clone, 'line.ksy'), 'utf8')).toContain('\r\n');
  return clone;
}

const run = (cwd: string, ...args: string[]) =>
  kstest(['run', '-t', 'javascript', '--timeout', '120', ...args], { cwd });
const statuses = (folder: string) => statusesOf(loadResults([folder])[0]!.results.verdicts);

it("gives the same verdicts in a clone with core.autocrlf, whose shards merge with a plain clone's", async () => {
  const plain = scratch(SUITE);
  scaffold(plain);
  const [windows, out] = [windowsClone(plain), scratch()];
  const whole = await run(windows, '-o', join(out, 'whole'));
  expect(whole.exitCode, whole.all).toBe(0);
  expect(whole.all).not.toContain('line ends');

  await run(plain, '--shard', '1/2', '-o', join(out, '1'));
  await run(windows, '--shard', '2/2', '-o', join(out, '2'));
  const merge = await kstest(['merge', '1', '2', '-o', 'merged'], { cwd: out });
  expect(merge.all).toBe('javascript: 5 passed');
  expect(statuses(join(out, 'merged'))).toEqual(statuses(join(out, 'whole')));
});

it('names the sample that git has converted, in the run and when shards do not merge', async () => {
  const plain = scratch(SUITE);
  const [windows, out] = [windowsClone(plain), scratch()];
  const cause = 'git has changed the line ends of samples/unix é.txt: LF in the repository, CRLF on disk.';
  expect((await run(plain, '--shard', '1/2', '-o', join(out, '1'))).all).not.toContain('line ends');
  expect((await run(windows, '--shard', '2/2', '-o', join(out, '2'))).all).toContain(cause);
  const merge = await kstest(['merge', '1', '2', '-o', 'merged'], { cwd: out });
  expect(merge.all).toContain(cause);
  expect(merge.exitCode).toBe(2);
});
