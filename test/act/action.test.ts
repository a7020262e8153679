/** `action.yml`, under act. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { kstest } from '../cli.js';
import { scratch, writeFiles } from '../scratch.js';
import { byteTest, RUNTIME, SUITE } from './byte-suite.js';
import { actionFiles, jobsOnSite, KSTEST_ACTION, LocalGitHub, MAIN_SCRIPT } from './local-github.js';
import { pinned } from './stand-in-actions.js';

it('is green in the workflow that `init` writes, and red once the format is broken', async (context) => {
  const github = await LocalGitHub.open(context);
  github.useKstest();
  await github.fetchRuntimes();
  // The action keeps its cache in the workspace, where this must not make the JavaScript tests ES modules.
  const clone = scratch({ 'package.json': '{"type": "module"}' });
  await kstest(['init', '--action', KSTEST_ACTION], { cwd: clone });

  const sound = await github.run(clone, 'push');
  expect(sound.isGreen, sound.log).toBe(true);
  expect(sound.log).not.toContain('Run Main Build kstest');
  expect(jobsOnSite(await sound.artifact('dashboard'))).toMatchObject([
    { job: 'javascript', passed: 3 },
    { job: 'python', passed: 3 },
  ]);

  writeFiles(clone, {
    'example.ksy': readFileSync(join(clone, 'example.ksy'), 'utf8').replace('2: cheerful', '3: cheerful'),
  });
  const broken = await github.run(clone, 'push');
  expect(broken.jobs, broken.log).toEqual({ test: 'failure' });
  expect(broken.log).toContain('::error title=Example on python,file=example.kst,line=6::');
  expect(jobsOnSite(await broken.artifact('dashboard'))).toMatchObject([{ passed: 2 }, { passed: 2 }]);
});

/** A runtime whose error message holds workflow commands. */
const FAILING_RUNTIME = `${RUNTIME}def read_u1(self):
    value = self._io.read(1)[0]
    if value == 200: raise Exception('\\n::warning::planted ##[warning]')
    return value
KaitaiStream.read_u1 = read_u1\n`;

it("builds a plain commit once, and fails a runtime's change only on a regression", async (context) => {
  const github = await LocalGitHub.open(context);
  // The test of the release runs kstest's real build. This one only writes the command.
  const unbuilt = actionFiles();
  writeFiles(unbuilt, {
    'package.json': JSON.stringify({ scripts: { build: 'mkdir -p dist/ci && cp main.js dist/ci' } }),
    'package-lock.json': JSON.stringify({ lockfileVersion: 3, packages: { '': {} } }),
    'main.js': MAIN_SCRIPT,
  });
  github.useKstest(unbuilt);
  const [checkout, setUpNode] = ['checkout', 'setup-node'].map(pinned);
  const inputs = { suite: 'suite', target: 'python', runtime: 'python=new\n', 'baseline-runtime': 'python=the base' };
  const steps = [
    { uses: checkout },
    { uses: setUpNode, with: { 'node-version': 12 } },
    { uses: KSTEST_ACTION, with: inputs },
  ];
  const clone = scratch({
    ...SUITE,
    'suite/always.kst': byteTest(1, 2),
    'the base/kaitaistruct.py': RUNTIME,
    'new/kaitaistruct.py': `${RUNTIME}# A harmless change.\n`,
    '.github/workflows/test.yml': stringify({ on: 'push', jobs: { test: { 'runs-on': 'ubuntu-24.04', steps } } }),
  });

  const harmless = await github.run(clone, 'push');
  expect(harmless.isGreen, harmless.log).toBe(true);
  expect(harmless.log).toContain('Run Main Build kstest');
  expect(harmless.log).not.toContain('::error');

  writeFiles(clone, { 'new/kaitaistruct.py': FAILING_RUNTIME });
  const { jobs, log } = await github.run(clone, 'push');
  expect(jobs, log).toEqual({ test: 'failure' });
  expect(log).not.toContain('Run Main Build kstest');
  expect(log).toContain('1 regression: 1 broken');
  expect(log.match(/::error title=[^,]*/g)).toEqual(['::error title=High on python']);
  expect(log).toContain(':\u200b:warning::planted ##\u200b[warning]');
});
