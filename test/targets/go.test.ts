/** What is particular to the Go target. The tests that every language must pass are beside this file. */
import { beforeEach, expect, it } from 'vitest';
import { EXCEPTION_NAMES } from '../../kst/plan.js';
import { scratch } from '../scratch.js';
import { ASSERTION_ERROR_FAILURES, ASSERTION_ERROR_SUITE } from './batched-suite.js';
import { spec } from './languages/go.js';
import { needJob } from './languages.js';
import { notPassed, oneByte, runFiles, TYPED_SUITE, under } from './typed-suite.js';

beforeEach((context) => needJob(context, 'go').then(() => undefined));

it('gives each test the verdict of its own files', async () => {
  const files = {
    ...TYPED_SUITE,
    ...ASSERTION_ERROR_SUITE,
    ...oneByte('shell_windows'),
    ...oneByte('smoke_test'),
    'zeros.ksy': 'meta: {id: zeros}\nseq: [{id: number, type: u1, if: true}]\n',
    'zeros.kst': "id: zeros\ndata: {hex: '00'}\nasserts: [{actual: number, expected: 'null'}]\n",
    'cases.ksy':
      'meta: {id: cases}\nseq: [{id: tag, type: u1}, {id: number, type: {switch-on: tag, cases: {1: u1, 2: u2be, 3: u4be}}}]\n',
    'cases.kst': `id: cases\ncases:
      - {name: matched, data: {hex: 02 00 00}, asserts: [{actual: number, expected: 0}]}
      - {name: unmatched, data: {hex: 09 00 00}, asserts: [{actual: number, expected: 0}]}`,
    ...under('native/go', {
      ...spec('sound', 'assert.NotNil(t, test_formats.NewValues())', [
        'test_formats',
        'github.com/stretchr/testify/assert',
      ]),
      ...spec('parallel', 't.Parallel()\n\tt.Error("late")'),
      ...spec('skipped', 't.Skip("later")'),
      'empty_test.go': 'package spec\n/*\nfunc TestOld(t *testing.T) {}\n*/\n',
    }),
  };
  const [results] = await runFiles(files, ['go']);
  expect(notPassed(results!)).toEqual({
    ...ASSERTION_ERROR_FAILURES,
    Zeros: 'failed assertion',
    'Cases.Unmatched': 'failed assertion',
    Parallel: 'failed exception',
    Skipped: 'skipped',
    Empty: 'failed not_run',
  });
  expect(results?.verdicts.get('Parallel')?.failure?.message).toBe('late');
  expect(results?.verdicts.size).toBe(34);
});

it('builds two formats apart when they declare the same name', async () => {
  const [results] = await runFiles({ ...oneByte('age'), ...oneByte('new_age') }, ['go']);
  expect([...results!.verdicts.values()].map(({ status }) => status)).toEqual(['passed', 'passed']);
});

it('fails the job when a hand-written spec needs a module that kstest does not provide', async () => {
  const needy = under('native/go', spec('needy', 'lib.Use()', ['example.com/some/lib']));
  const [results] = await runFiles({ ...oneByte('sound'), ...needy }, ['go']);
  expect(results?.meta.error).toContain('needy_test.go needs the Go package example.com/some/lib');
});

it('builds on a runtime folder in place of the published module', async () => {
  const errors = EXCEPTION_NAMES.map((name) => `type ${name} struct{ error }`).join('\n');
  const runtime = {
    'go.mod': 'module github.com/kaitai-io/kaitai_struct_go_runtime\n',
    'kaitai/stream.go': `package kaitai
type Stream struct{}
type Struct interface{}
func NewStream(file interface{}) *Stream { return nil }
func (*Stream) ReadU1() (uint8, error) { return 42, nil }
${errors}
`,
  };
  const [results] = await runFiles(oneByte('answer', 42), ['go'], { runtimes: { go: scratch(runtime) } });
  expect(results?.verdicts.get('Answer')?.status, results?.meta.error).toBe('passed');

  const broken = scratch({ ...runtime, 'kaitai/bad.go': 'package kaitai\nvar _ int = ""\n' });
  const [failed] = await runFiles(oneByte('answer', 42), ['go'], { runtimes: { go: broken } });
  expect(failed?.meta.error).toContain('the Go runtime does not compile');
});
