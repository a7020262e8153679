import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { writeJobResults } from '../../aggregate/results/job-writer.js';
import { jobOf } from '../../test/results.js';
import { commitAll, git } from '../../test/git.js';
import { type Files, scratch, writeFiles } from '../../test/scratch.js';
import { buildMatrix } from './matrix.js';
import { planMatrix } from './plan.js';

const jobsOf = ({ include }: Awaited<ReturnType<typeof planMatrix>>) => include.map(({ job }) => job);

describe('the matrix', () => {
  const settings = `jobs:
  javascript: {toolchain: 20}
  python@old: {toolchain: 3.10, runner: macos-15, shards: 2}
  python@slim: {container: 'python:3-slim'}
`;

  it('has an entry for each shard of each job', async () => {
    const { include } = await planMatrix(scratch({ 'kstest.yaml': settings }));
    expect(include.map(({ name }) => name)).toEqual([
      'javascript',
      'python@old (1 of 2)',
      'python@old (2 of 2)',
      'python@slim',
    ]);
    expect(include[2]).toMatchObject({
      target: 'python',
      environment: 'old',
      runner: 'macos-15',
      toolchain: '3.10',
      shard: '2/2',
    });
    expect(include[3]).toMatchObject({
      runner: 'ubuntu-24.04',
      container: 'python:3-slim',
      toolchain: '',
      shard: '1/1',
    });
  });

  it('can be cut to a target, and refuses one that does not exist', async () => {
    const suite = scratch({ 'kstest.yaml': settings });
    expect(new Set(jobsOf(await planMatrix(suite, { target: ['python', 'go'] })))).toEqual(
      new Set(['python@old', 'python@slim', 'go']),
    );
    await expect(planMatrix(suite, { target: ['pyton'] })).rejects.toThrow(/Did you mean `python`/);
  });

  it('compiles once for all jobs, except those with their own compiler or no generated code', async () => {
    const jobs = `jobs:
  python:
  python@0.10: {compiler: 0.10.0}
  zig:
  zig@next: {compiler: next}
  reference: {shards: 2}
  own: {command: [./test], reports: out}`;
    const { include } = await planMatrix(scratch({ 'kstest.yaml': jobs }));
    expect(include.map(({ name, precompiled }) => [name, precompiled])).toEqual([
      ['python', true],
      ['python@0.10', false],
      ['zig', true],
      ['zig@next', false],
      ['reference (1 of 2)', false],
      ['reference (2 of 2)', false],
      ['own', false],
    ]);
  });

  it('needs no settings', async () => {
    expect(jobsOf(await planMatrix(scratch()))).toEqual(['javascript', 'python']);
  });

  it("keeps to GitHub's limit by using fewer shards, never by dropping a job", () => {
    const jobs = (count: number, shards: number) =>
      Array.from({ length: count }, (_, index) => ({ job: `lua@${index}`, language: 'lua', shards }));
    const { include } = buildMatrix([...jobs(3, 1000), { job: 'go', language: 'go', shards: 2 }]);
    expect(include).toHaveLength(3 * 84 + 2);
    expect(include.slice(-3).map(({ shard }) => shard)).toEqual(['84/84', '1/2', '2/2']);
    expect(buildMatrix(jobs(256, 2)).include).toHaveLength(256);
    expect(() => buildMatrix(jobs(257, 1))).toThrow(/GitHub allows 256/);
  });
});

describe('--since', () => {
  const ALL = ['javascript', 'python', 'python-write'];

  function repository(settings = 'runtimes: {python: ../runtime/python, lua: ../runtime/lua}') {
    const root = scratch({
      'suite/kstest.yaml': `targets: [${ALL.join(', ')}]\n${settings}\n`,
      'suite/a.ksy': 'meta: {id: a}\nseq: [{id: x, type: u1}]\n',
      'suite/a.kst': 'id: a\ndata: sample.md\nmatches: values.md\n',
      'suite/values.md': 'x = 100\n',
      'suite/sample.md': 'data',
      'suite/native/javascript/a.js': '1',
      'runtime/python/café.py': '1',
      'runtime/lua/a.lua': '1',
    });
    return { root, since: commitAll(root) };
  }

  it.each<[Files, string[]]>([
    [{ 'README.md': '2', 'runtime/python/LICENSE': '2' }, []],
    [{ 'runtime/lua/a.lua': '2', 'suite/native/ruby/a.rb': '2' }, []],
    [{ 'runtime/python/café.py': '2' }, ['python', 'python-write']],
    [{ 'suite/native/javascript/b.js': '2' }, ['javascript']],
    [{ 'suite/sample.md': '2' }, ALL],
    [{ 'suite/values.md': 'x = 2' }, ALL],
    [{ 'suite/b.ksy': 'meta: {id: b}' }, ALL],
    [{ 'suite/known-failures.yaml': '' }, ALL],
    [{ 'scripts/anything.sh': '2' }, ALL],
  ])('after a change to %j holds %j', async (files, expected) => {
    const { root, since } = repository();
    writeFiles(root, files);
    commitAll(root);
    expect(jobsOf(await planMatrix(join(root, 'suite'), { since }))).toEqual(expected);
  });

  it('also holds a job whose published results are missing, red, or older than a change that affects it', async () => {
    const { root, since: first } = repository();
    writeFiles(root, { 'runtime/python/café.py': '2' });
    const second = commitAll(root);
    async function plan(...runs: [job: string, commit: string, status?: 'failed'][]) {
      const published = scratch();
      for (const [job, commit, status] of runs) {
        const { results } = jobOf(job, { A: status ?? 'passed' }, { job, ci: { ci: 'github', commit } });
        writeJobResults(join(published, job), results);
      }
      return jobsOf(await planMatrix(join(root, 'suite'), { since: second, published }));
    }
    expect(await plan(['javascript', first], ['python', first], ['python-write', second])).toEqual(['python']);
    expect(await plan(['javascript', second, 'failed'], ['python', second])).toEqual(['javascript', 'python-write']);
  });

  it('counts both ends of a move', async () => {
    const { root, since } = repository();
    git(root, 'mv', 'suite/native/javascript/a.js', 'runtime/lua/a.js');
    expect(jobsOf(await planMatrix(join(root, 'suite'), { since }))).toEqual(['javascript']);
  });

  it('does not let a runtime that is the whole repository keep the settings to itself', async () => {
    const { root, since } = repository('runtimes: {python: ..}');
    writeFiles(root, { 'suite/known-failures.yaml': '' });
    commitAll(root);
    expect(jobsOf(await planMatrix(join(root, 'suite'), { since }))).toEqual(ALL);
  });

  it('holds every job, and says why, when git does not know the commit', async () => {
    const warn = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    expect(jobsOf(await planMatrix(join(repository().root, 'suite'), { since: '0'.repeat(40) }))).toEqual(ALL);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining(`${ALL.join(', ')} will run`));
    warn.mockRestore();
  });
});
