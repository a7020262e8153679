import { expect, it } from 'vitest';
import type { Failure, Reason } from '../aggregate/results/result.js';
import { groupByCause } from './causes.js';

function failing(test: string, reason: Reason | undefined, failure: Failure | string, known?: string) {
  const given = typeof failure === 'string' ? { message: failure } : failure;
  return { test, verdict: { status: 'failed' as const, elapsed: 0, reason, failure: given, known } };
}

const groupsOf = (...failures: ReturnType<typeof failing>[]) =>
  groupByCause(failures).map(({ members }) => members.map(({ test }) => test).join());

it('sees one cause behind messages that differ in paths, sizes and the name of the test', () => {
  const message = (name: string, size: number) =>
    `In file included from ${name}.h:1:\n/build/${name}.cpp:${size}:3: error: ${name}_t needs ${size} bytes`;
  const groups = groupByCause([
    failing('Other', 'build_error', 'other.cpp:1:1: error: something else'),
    failing('Expr0', 'build_error', message('expr_0', 4)),
    failing('BitsSimple.Short', 'build_error', message('bits_simple', 16)),
  ]);
  expect(groups.map(({ title, members }) => [title, members.length])).toEqual([
    ['error: <test> needs 4 bytes', 2],
    ['error: something else', 1],
  ]);
});

it('joins one assertion across languages, and keeps different assertions apart', () => {
  const assertion = (line_num: string, actual: string) => ({
    message: actual,
    file_name: 'a.kst',
    line_num,
    expression: 'x',
    actual,
  });
  const failures = [assertion('4', '"a"'), assertion('4', "'a'"), assertion('9', '"a"')];
  expect(groupsOf(...failures.map((failure, index) => failing(`T${index}`, 'assertion', failure)))).toEqual([
    'T0,T1',
    'T2',
  ]);
});

it('does not join failures that say nothing, wrong values that differ, or crashes in different files', () => {
  expect(groupsOf(failing('A', undefined, ''), failing('B', undefined, ''))).toEqual(['A', 'B']);
  expect(groupsOf(failing('A', undefined, 'got 1'), failing('B', undefined, 'got 2'))).toEqual(['A', 'B']);
  const inTrace = (trace: string) => ({ message: 'Failed', trace });
  expect(groupsOf(failing('A', undefined, inTrace('EOF')), failing('B', undefined, inTrace('nil')))).toEqual([
    'A',
    'B',
  ]);
  const crash = (file_name: string) => ({ message: 'signal SIGSEGV', file_name });
  expect(groupsOf(failing('A', 'crashed', crash('x.cpp')), failing('B', 'crashed', crash('y.cpp')))).toEqual([
    'A',
    'B',
  ]);
});

it('groups known failures by their reason, after the unexpected ones', () => {
  const known = [failing('A', 'exception', 'one', 'Truncates'), failing('B', 'timeout', 'two', 'Truncates')];
  expect(groupsOf(...known, failing('C', 'exception', 'one'))).toEqual(['C', 'A,B']);
});
