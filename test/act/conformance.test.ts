/** The reusable workflow, under act. */
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { planMatrix } from '../../ci/actions/plan.js';
import { loadResults } from '../../ci/api.js';
import { packagePath } from '../../support/package-path.js';
import { git } from '../git.js';
import { scratch, writeFiles } from '../scratch.js';
import { RUNTIME, SIGNED_RUNTIME, SUITE } from './byte-suite.js';
import { jobsOnSite, LocalGitHub } from './local-github.js';

const CALLER = {
  '.github/workflows/status.yml': stringify({
    on: { push: null, pull_request: null, workflow_dispatch: { inputs: { target: { type: 'string' } } } },
    jobs: {
      conformance: {
        uses: 'example/kstest/.github/workflows/conformance.yml@v0',
        with: {
          'kstest-repository': 'example/kstest',
          'kstest-ref': 'v0',
          suite: 'suite',
          target: "${{ github.event.inputs.target || '' }}",
        },
      },
    },
  }),
};

const succeeded = (...jobs: string[]) => Object.fromEntries(jobs.map((job) => [job, 'success']));

it('plans, shards, merges and deploys; deploys again on one commit; and reruns only what a change touches', async (context) => {
  const github = await LocalGitHub.open(context);
  github.useKstest();
  await github.fetchRuntimes();
  const clone = scratch({
    ...SUITE,
    ...CALLER,
    'suite/kstest.yaml': `timeout: 120
jobs:
  javascript: {toolchain: 18}
  python: {runtime: ../runtime, shards: 2}
  reference:`,
    'runtime/kaitaistruct.py': RUNTIME,
  });
  const head = () => git(clone, 'rev-parse', 'HEAD');
  const shards = ['python (1 of 2)', 'python (2 of 2)'];

  const first = await github.run(clone, 'push', { before: '0'.repeat(40) });
  expect(first.jobs, first.log).toEqual(
    succeeded('plan', 'compile', 'javascript', ...shards, 'reference', 'report', 'publish', 'deploy'),
  );
  const parts = await Promise.all(shards.map((name) => first.artifact(`kstest-results-${name}`)));
  expect(parts.map((part) => loadResults([part])[0]!.results.verdicts.size).sort()).toEqual([1, 2]);
  const [javascript] = loadResults([await first.artifact('kstest-results-javascript')]);
  expect(javascript!.results.meta).toMatchObject({ tools: { node: 'v18.20.0' }, ci: { commit: head() } });
  const site = jobsOnSite(github.pages);
  expect(site).toMatchObject(['javascript', 'python', 'reference'].map((job) => ({ job, passed: 3 })));

  // One artifact of results, which is downloaded without a folder of its own.
  const byHand = await github.run(clone, 'workflow_dispatch', { inputs: { target: 'reference' } });
  expect(byHand.jobs, byHand.log).toEqual(succeeded('plan', 'reference', 'report', 'publish', 'deploy'));
  const changed = jobsOnSite(github.pages).filter(({ timestamp }, index) => timestamp > site[index]!.timestamp);
  expect(changed.map(({ job }) => job)).toEqual(['reference']);

  const before = head();
  writeFiles(clone, { 'README.md': 'Words.' });
  const prose = await github.run(clone, 'push', { before });
  expect(prose.jobs, prose.log).toEqual(succeeded('plan'));

  const results = git(github.repository(), 'rev-parse', 'kstest-results/main');
  const pullRequest = { number: 1, pull_request: { base: { ref: 'main', sha: head() }, head: { ref: 'change' } } };
  writeFiles(clone, { 'runtime/kaitaistruct.py': SIGNED_RUNTIME });
  const proposal = await github.run(clone, 'pull_request', pullRequest);
  expect(Object.keys(proposal.jobs).sort(), proposal.log).toEqual(['compile', 'plan', ...shards, 'report']);
  expect(proposal.isGreen).toBe(false);
  expect(proposal.log).toContain('::error title=High on python,file=suite/high.kst,line=4::');
  expect(proposal.log).toContain('1 regression: 1 broken');
  expect(git(github.repository(), 'rev-parse', 'kstest-results/main')).toBe(results);
});

it('publishes a job that cannot run with its cause, and one that left no results as missing', async (context) => {
  const github = await LocalGitHub.open(context);
  github.useKstest();
  const clone = scratch({
    ...SUITE,
    ...CALLER,
    // The default compiler has no Zig, so Compile fails. The workflow cannot install a version of Lua.
    'suite/kstest.yaml': `timeout: 120
jobs:
  lua: {toolchain: 5.4}
  python: {runtime: ../runtime}
  zig: {tools: {zig: absent}}`,
    'runtime/kaitaistruct.py': RUNTIME,
  });
  const { jobs, log } = await github.run(clone, 'push');
  expect(jobs, log).toMatchObject({ compile: 'failure', lua: 'failure', zig: 'failure', report: 'failure' });
  expect(jobsOnSite(github.pages), log).toMatchObject([
    { job: 'lua', error: 'The job left no results.' },
    { job: 'python', passed: 3 },
    { job: 'zig', error: expect.stringMatching(/zig/i) },
  ]);
});

it('has a matrix of its own that names only targets that exist', async () => {
  const { include } = await planMatrix(packagePath('specs'));
  expect(include.map(({ job }) => job)).toEqual(expect.arrayContaining(['javascript', 'python', 'cpp_stl_11']));
});
