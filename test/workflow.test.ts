/** The reusable workflow and the action, played with their own commands against a local bare repository. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { loadResults } from '../aggregate/results/job-folder.js';
import { planMatrix } from '../ci/actions/plan.js';
import { runSuite } from '../ci/pipeline/run-suite.js';
import { packagePath } from '../support/package-path.js';
import { commitAll, git } from './git.js';
import { needTool } from './prerequisites.js';
import { quickBuild } from './quick-build.js';
import { statusesOf } from './results.js';
import { type Files, scratch, writeFiles } from './scratch.js';
import { type Occasion, playAction, playWorkflow } from './workflow-player.js';

/** As much of a Python runtime as the format below needs. */
const RUNTIME = `from io import BytesIO
API_VERSION = (0, 11)
class KaitaiStream:
    def __init__(self, io): self._io = io
    def close(self): self._io.close()
    def read_u1(self): return self._io.read(1)[0]
class KaitaiStruct:
    def __init__(self, io): self._io = io
    def __enter__(self): return self
    def __exit__(self, *args): self.close()
    def close(self): self._io.close()
    @classmethod
    def from_file(cls, path): return cls(KaitaiStream(open(path, 'rb')))
`;
const SIGNED_RUNTIME = RUNTIME.replace('self._io.read(1)[0]', "int.from_bytes(self._io.read(1), 'big', signed=True)");

const kst = (byte: number, expected = byte) =>
  `id: byte\ndata: {hex: '${byte.toString(16).padStart(2, '0')}'}\nasserts:\n  - actual: value\n    expected: ${expected}\n`;

const SUITE: Files = {
  'suite/byte.ksy': 'meta: {id: byte}\nseq: [{id: value, type: u1}]\n',
  'suite/low.kst': kst(1),
  'suite/middle.kst': kst(100),
  'suite/high.kst': kst(200),
};

let kstest: string;
beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), 'kstest-build-'));
  kstest = quickBuild(folder);
  return () => rmSync(folder, { recursive: true });
});

it('plans, shards, merges and publishes, then reruns only what a change touches', async (context) => {
  needTool(context, 'python3');
  const remote = scratch();
  git(remote, 'init', '--quiet', '--bare');
  const clone = scratch({
    ...SUITE,
    'suite/kstest.yaml': 'jobs:\n  python@a: {runtime: ../a, shards: 2}\n  python@b: {runtime: ../b}\n',
    'a/kaitaistruct.py': RUNTIME,
    'b/kaitaistruct.py': RUNTIME,
  });
  let before = '0'.repeat(40);
  async function play(files: Files, event: 'push' | 'pull_request', rest: Partial<Occasion> = {}) {
    writeFiles(clone, files);
    const sha = commitAll(clone);
    git(clone, 'push', '--quiet', remote, 'main');
    const change = event === 'push' ? { before } : { pull_request: { base: { sha: before } } };
    const refs = event === 'push' ? { ref_name: 'main' } : { ref_name: '1/merge', base_ref: 'main' };
    const repository = { default_branch: 'main', fork: false };
    const github = {
      sha,
      ...refs,
      ref_type: 'branch',
      run_attempt: 1,
      event_name: event,
      event: { ...change, repository },
    };
    before = sha;
    return playWorkflow('conformance.yml', {
      kstest,
      remote,
      github,
      inputs: { suite: 'suite', 'kstest-repository': 'a/kstest' },
      ...rest,
    });
  }
  const published = (job: string) => git(remote, 'show', `kstest-results/main:results/${job}/ci.json`);
  const site = (artifacts: string) =>
    JSON.parse(readFileSync(join(artifacts, 'kstest-pages-1/summary.json'), 'utf8')).jobs;

  const first = await play({}, 'push');
  for (const { result, log } of Object.values({ ...first.entries, ...first.jobs })) expect(result, log).toBe('success');
  expect(Object.keys(first.entries)).toEqual(['python@a (1 of 2)', 'python@a (2 of 2)', 'python@b']);
  expect(first.jobs.report?.summary).toContain('| `python@a` | 3 / 3 |');
  const sizes = ['1', '2'].map(
    (index) =>
      loadResults([join(first.artifacts, `kstest-results-python@a (${index} of 2)`)])[0]!.results.verdicts.size,
  );
  expect(sizes.sort()).toEqual([1, 2]);
  const [merged] = loadResults([scratch({ 'ci.json': published('python@a') })]);
  const whole = await runSuite({
    suite: join(clone, 'suite'),
    targets: ['python@a'],
    out: scratch(),
    cacheDir: scratch(),
  });
  expect(statusesOf(merged!.results.verdicts)).toEqual(statusesOf(whole.jobs[0]!.results.verdicts));
  expect(merged!.results.meta.suite?.digest).toBe(whole.jobs[0]!.results.meta.suite?.digest);
  expect(merged!.results.meta.ci?.url).toMatch(/\/actions\/runs\/7\/job\/9$/);

  const untouched = published('python@a');
  const second = await play({ 'b/kaitaistruct.py': SIGNED_RUNTIME }, 'push');
  expect(Object.keys(second.entries)).toEqual(['python@b']);
  expect(second.entries['python@b']?.result).toBe('failure');
  expect(second.entries['python@b']?.log).toMatch(/^::error title=High on python@b,file=suite\/high.kst,line=4::/m);
  expect(second.jobs.report?.summary).toContain('1 regression: 1 broken');
  expect(second.jobs.deploy?.result).toBe('success');
  expect(published('python@a')).toBe(untouched);
  expect(site(second.artifacts)).toMatchObject([
    { job: 'python@a', passed: 3 },
    { job: 'python@b', passed: 2 },
  ]);

  const tip = git(remote, 'rev-parse', 'kstest-results/main');
  const proposal = await play({ 'b/kaitaistruct.py': RUNTIME }, 'pull_request', { lost: ['python@b'] });
  expect(proposal.jobs).toMatchObject({
    report: { result: 'failure' },
    publish: { result: 'skipped' },
    deploy: { result: 'skipped' },
  });
  expect(proposal.jobs.report?.summary).toContain('The job left no results.');
  expect(git(remote, 'rev-parse', 'kstest-results/main')).toBe(tip);

  const prose = await play({ 'README.md': 'Words.' }, 'push');
  expect(Object.values(prose.jobs).map(({ result }) => result)).toEqual(['success', ...Array(5).fill('skipped')]);
});

it("fails a runtime's pull request only on a regression, and lets no test command the runner", async (context) => {
  needTool(context, 'python3');
  const shouting = `${RUNTIME}def read_u1(self):
    value = self._io.read(1)[0]
    if value == 200: raise Exception('\\n::warning::planted ##[warning]')
    return value
KaitaiStream.read_u1 = read_u1\n`;
  const workspace = scratch({
    ...SUITE,
    'suite/always.kst': kst(1, 2),
    'the base/kaitaistruct.py': RUNTIME,
    'kaitaistruct/kaitaistruct.py': `${RUNTIME}# A harmless change.\n`,
  });
  const inputs = {
    suite: 'suite',
    target: 'python',
    runtime: 'python=kaitaistruct\n',
    'baseline-runtime': 'python=the base',
  };
  const commandsIn = (log: string) => log.split(/[\r\n]/).filter((line) => /^\s*::|##\[/.test(line));

  const harmless = await playAction(kstest, workspace, inputs);
  expect(harmless.result, harmless.log).toBe('success');
  expect(commandsIn(harmless.log).filter((line) => !line.includes('group::'))).toEqual([]);

  writeFiles(workspace, { 'kaitaistruct/kaitaistruct.py': shouting });
  const { result, log, summary } = await playAction(kstest, workspace, inputs);
  expect(result, log).toBe('failure');
  expect(summary).toContain('1 regression: 1 broken');
  expect(log).toContain('planted');
  const names = commandsIn(log).map((line) => /^::(\w+)/.exec(line)?.[1]);
  expect(names).toEqual(['group', 'endgroup', 'group', 'endgroup', 'error']);
});

it('has a matrix of its own that names only targets that exist', async () => {
  const { include } = await planMatrix(packagePath('specs'));
  expect(include.map(({ job }) => job)).toEqual(expect.arrayContaining(['javascript', 'python', 'cpp_stl_11']));
});
