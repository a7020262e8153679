import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadSuite, runSuite, type RunOptions } from '../ci/api.js';
import { formatProblem } from '../support/errors.js';
import { kstest } from './cli.js';
import { scratch, writeFiles } from './scratch.js';

const ksy = (type: string) => `meta: {id: msg}\nseq: [{id: x, type: ${type}}]\n`;
const kst = (value: number) => `id: msg\ndata: {hex: ff}\nasserts: [{actual: x + 0, expected: ${value}}]\n`;
const VERSIONS = { 'v1/msg.ksy': ksy('u1'), 'v1/msg.kst': kst(255), 'v2/msg.ksy': ksy('s1'), 'v2/msg.kst': kst(-1) };

async function run(suite: string, options: RunOptions = {}) {
  const planned: number[] = [];
  const onEvent: RunOptions['onEvent'] = (event) => event.kind === 'job-planned' && planned.push(event.tests);
  const { jobs } = await runSuite({
    suite,
    targets: ['javascript'],
    out: scratch(),
    dashboard: false,
    onEvent,
    ...options,
  });
  const { results, details } = jobs[0]!;
  expect(results.meta.error).toBeUndefined();
  return { statuses: [...results.verdicts].map(([name, { status }]) => `${name} ${status}`).sort(), details, planned };
}

it('runs each test on its own version of a format, and filters and shards them as one suite', async () => {
  const suite = scratch({ ...VERSIONS, 'v2/old.kst': kst(255) });
  const { statuses, details, planned } = await run(suite);
  expect([statuses, planned]).toEqual([['Old failed', 'V1Msg passed', 'V2Msg passed'], [3]]);
  expect(details!.sources[details!.tests.V2Msg!.ksy!]).toBe(ksy('s1'));
  expect((await run(suite, { filters: ['V2*'] })).statuses).toEqual(['V2Msg passed']);
  expect((await run(suite, { shard: { index: 1, count: 2 } })).statuses).toEqual(['Old failed', 'V2Msg passed']);
});

it('checks, compiles and translates both versions', async () => {
  const cwd = scratch(VERSIONS);
  for (const stage of ['compile', 'translate']) {
    const { exitCode, all } = await kstest([stage, '-t', 'javascript', '-o', `test_out/${stage}`], { cwd });
    expect([exitCode, all]).toEqual([0, expect.stringMatching(/javascript: 2 (formats|tests) in/)]);
  }
  expect(existsSync(join(cwd, 'test_out/translate/javascript/formats-2/formats/Msg.js'))).toBe(true);
  const { statuses } = await run(cwd, { compiled: join(cwd, 'test_out/compile'), force: true });
  expect(statuses).toEqual(['V1Msg passed', 'V2Msg passed']);

  writeFiles(cwd, { 'v2/msg.ksy': ksy('u3') });
  const { exitCode, all } = await kstest(['check'], { cwd });
  expect([exitCode, all]).toEqual([
    1,
    expect.stringMatching(/^v2.msg\.ksy:2:\d+: error: .*\nChecked 2 formats and 2 tests: 1 error/),
  ]);
});

it('notices a new file that a glob matches, though the suite is cached', async () => {
  const suite = scratch({ 'msg.ksy': ksy('u1'), 'msg.kst': "id: msg\ndata: '*.bin'", 'a.bin': 'x' });
  expect((await run(suite)).statuses).toEqual(['Msg.A passed']);
  writeFiles(suite, { 'empty.bin': '' });
  expect((await run(suite)).statuses).toEqual(['Msg.A passed', 'Msg.Empty failed']);
});

it("refuses a misspelt language in `messages`, in the library's loadSuite too", () => {
  const text = 'id: msg\ndata: {hex: ff}\nexception: {type: AnyError, messages: {cpp_stl: a, rubby: b}}';
  const [test] = loadSuite(scratch({ 'msg.ksy': ksy('u1'), 'msg.kst': text })).tests;
  expect(test!.kind === 'invalid' && test!.problems.map(formatProblem)).toEqual([
    'msg.kst:3:52: unknown key `rubby`. Did you mean `ruby`?',
  ]);
});
