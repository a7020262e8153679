/** The release workflow, under act, with kstest's real build. Then the action runs from the tag that it pushed. */
import { chmodSync, cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { packagePath, packageVersion } from '../../support/package-path.js';
import { commitAll, git } from '../git.js';
import { needTool, skipFor } from '../prerequisites.js';
import { scratch, writeFiles } from '../scratch.js';
import { jobsOnSite, KSTEST_ACTION, LocalGitHub } from './local-github.js';

/** The real checks would run this test again. */
const CHECKS = { on: 'workflow_call', jobs: { stub: { 'runs-on': 'ubuntu-24.04', steps: [{ run: 'true' }] } } };

it('builds the package and the action from a tag, and the released action needs no build', async (context) => {
  if (!existsSync(packagePath('.git'))) skipFor(context, 'this is not a git checkout');
  const github = await LocalGitHub.open(context);
  const clone = scratch({ '.github/workflows/checks.yml': stringify(CHECKS) });
  for (const file of git(packagePath(), 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    const isWanted =
      file !== '' && existsSync(packagePath(file)) && !/^(node_modules|\.github.*(checks|status).yml)$/.test(file);
    if (isWanted) cpSync(packagePath(file), join(clone, file));
  }
  // The runner has no network, so this fills npm's cache.
  const packages = scratch();
  for (const file of ['package.json', 'package-lock.json']) cpSync(packagePath(file), join(packages, file));
  await execa('npm', ['ci', '--ignore-scripts', '--no-audit', '--prefer-offline'], { cwd: packages });
  const npm = `#!/bin/sh\n[ "$1" != publish ] || set -- "$@" --dry-run\nexec '${needTool(context, 'npm')}' "$@"\n`;
  writeFiles(github.bin, { npm });
  chmodSync(join(github.bin, 'npm'), 0o755);

  const source = commitAll(clone);
  const tags = () => git(github.repository(), 'tag', '--list', 'v*').split('\n').filter(Boolean);
  function pushTag(version: string) {
    git(clone, 'push', '--quiet', github.repository(), `HEAD:refs/tags/release/v${version}`);
    return github.run(clone, 'push', { ref: `refs/tags/release/v${version}` });
  }

  const wrong = await pushTag('99.0.0');
  expect(wrong.log).toContain(`package.json has the version ${packageVersion()}`);
  expect([wrong.isGreen, tags()]).toEqual([false, []]);

  const version = packageVersion();
  const major = `v${version.split('.')[0]}`;
  git(github.repository(), 'tag', major, source);
  const { isGreen, log } = await pushTag(version);
  expect(isGreen, log).toBe(true);
  expect(log).toContain(`+ kstest@${version}`);
  expect(tags()).toEqual([major, `v${version}`]);
  expect(tags().map((tag) => git(github.repository(), 'rev-parse', `${tag}^`))).toEqual([source, source]);

  const released = scratch();
  git(released, 'clone', '--quiet', '--branch', major, github.repository(), '.');
  expect(existsSync(join(released, 'node_modules/typescript'))).toBe(false);
  expect(readFileSync(join(released, 'package.json'))).toEqual(readFileSync(packagePath('package.json')));

  const elsewhere = await LocalGitHub.open(context);
  elsewhere.useKstest(released);
  await elsewhere.fetchRuntimes();
  const formats = scratch();
  await execa(process.execPath, [join(released, 'dist/ci/main.js'), 'init', '--action', KSTEST_ACTION], {
    cwd: formats,
  });
  const run = await elsewhere.run(formats, 'push');
  expect(run.isGreen, run.log).toBe(true);
  expect(run.log).not.toContain('Run Main Build kstest');
  expect(jobsOnSite(await run.artifact('dashboard'))).toMatchObject([{ passed: 3 }, { passed: 3 }]);
});
