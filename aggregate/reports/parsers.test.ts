import { describe, expect, it } from 'vitest';
import { statusesOf } from '../../test/results.js';
import { scratch } from '../../test/scratch.js';
import { type FolderOptions, readReports } from './report-folder.js';
import { declaredReportNames } from '../../runners/targets/command/report-names.js';
import { testName } from './test-names.js';
import { readValgrindEvents } from './valgrind.js';

const declared = await declaredReportNames();

/** The files have no telling names: their formats must be found by content. */
function read(reports: string | string[], options?: FolderOptions) {
  const files = [reports].flat().map((text, index) => [`file${index}`, text]);
  const { verdicts, notes } = readReports(scratch(Object.fromEntries(files)), { declared, ...options });
  return { verdicts, notes, statuses: statusesOf(verdicts) };
}

describe('test names', () => {
  it.each([
    ['example.com/test_formats', 'TestPng/sub_test', 'Png'],
    ['Png', 'parses test properly', 'Png'],
    ['TestFormat', 'parses test properly', 'TestFormat'],
    ['parses', 'Png parses', 'Png'],
    ['Png', 'works', 'Png'],
    ['spec.test_png.TestPng', 'test_png[1-2]', 'Png'],
    ['unittest.loader._FailedTest', 'spec.test_png', 'Png'],
    ['', 'spec.python.test_png', 'Png'],
    ['Kaitai\\Tests\\PngTest', 'testPng with data set #0', 'Png'],
    ['TestPng', 'TestPng.test_copied_from_another', 'Png'],
    ['spec/perl/TestPng.t', '1 - Equals', 'Png'],
    ['nim', 'tterm_strz', 'TermStrz'],
    ['crate::test_expr_0', 'test_expr_0', 'Expr0'],
    ['my-port', 'Png.Truncated', 'Png.Truncated'],
    ['my-port', 'expr_int_div', 'ExprIntDiv'],
  ])('reads %s and %s as %s', (group, name, expected) => {
    expect(testName({ group, name }, { declared })).toBe(expected);
  });

  it('gives each method of a serialization test its own name', () => {
    const native = { group: 'specwrite.TestPng', name: 'testReadWriteRoundtrip' };
    expect(testName(native, { target: 'java-write' })).toBe('Png.ReadWriteRoundtrip');
  });

  it('prefers a reading that was asked for', () => {
    const planned = new Set(['Png', 'Gif.Short']);
    expect(testName({ group: 'ConformanceTest', name: 'testPng' }, { planned })).toBe('Png');
    expect(testName({ group: 'TestGif', name: 'test_short' }, { planned })).toBe('Gif.Short');
  });
});

describe('JUnit', () => {
  it('reads each way of saying the outcome', () => {
    const { statuses, verdicts } = read(`<testsuites><testsuite name="all">
      <testcase name="TestFlaky" time="1,234.5"><flakyFailure message="once"/></testcase>
      <testcase name="TestRerun" time="0,5"><rerunFailure/><failure message="always"/></testcase>
      <testcase name="TestTeardown"><skipped/><error message="in teardown"/></testcase>
      <testcase name="TestIgnored"><ignored/></testcase>
      <testcase name="TestDisabled" status="notrun"/>
      <testcase name="TestCtest" status="fail"/>
      <testcase name="TestGoogle" status="run" result="completed"><system-err>noise</system-err></testcase>
    </testsuite></testsuites>`);
    expect(statuses).toEqual({
      ...{ Flaky: 'passed', Rerun: 'failed', Teardown: 'failed', Ignored: 'skipped' },
      ...{ Disabled: 'skipped', Ctest: 'failed', Google: 'passed' },
    });
    expect([verdicts.get('Flaky')?.elapsed, verdicts.get('Rerun')?.elapsed]).toEqual([1234.5, 0.5]);
  });

  it('fails a script that died after its last assertion', () => {
    const { verdicts } = read(`<testsuite name="spec_perl_TestPng_t" errors="1">
      <testcase name="1 - Equals"/><error message="Dubious, test returned 255"/></testsuite>`);
    expect(verdicts.get('Png')).toMatchObject({ status: 'failed', failure: { message: 'Dubious, test returned 255' } });
  });

  it('does not pass a script whose failing assertion was cut off', () => {
    const { statuses } = read('<testsuite name="spec_perl_TestPng_t" failures="1"><testcase name="Equals"/><testc');
    expect(statuses).toEqual({ Png: 'failed' });
  });

  it('tells of a failure that no test owns', () => {
    const { notes } = read('<testsuite name="all" errors="1"><testcase name="TestPng"/></testsuite>');
    expect(notes).toEqual([expect.stringContaining('failure outside any test')]);
  });
});

describe('Boost.Test', () => {
  const log = (cases: string) => `<TestLog>\n  <TestSuite name="all">\n${cases}\n  </TestSuite>\n</TestLog>`;
  const off = (name: string) => `<TestCase name="${name}" skipped="yes" reason="disabled"/>`;

  it('joins attempts, in which a test that was left out is not a skip', () => {
    const first = log(`<TestCase name="test_a">\n <TestingTime>2500000</TestingTime>\n</TestCase>${off('test_c')}`);
    const second = log(`${off('test_a')}<TestCase name="test_b"><Warning>w</Warning></TestCase>${off('test_c')}`);
    const { statuses, verdicts } = read([first, second]);
    expect(statuses).toEqual({ A: 'passed', B: 'passed', C: 'skipped' });
    expect(verdicts.get('A')?.elapsed).toBe(2.5);
  });

  it('blames the test in which the log ends', () => {
    const { verdicts } = read('<TestLog><TestSuite><TestCase name="test_a"></TestCase><TestCase name="test_b"><Inf');
    expect([verdicts.get('A')?.status, verdicts.get('B')?.reason]).toEqual(['passed', 'crashed']);
  });

  it('reads the report that follows the log, and keeps the message of the log', () => {
    const report = '<TestCase name="test_a" result="failed"/><TestCase name="test_b" result="aborted"/>';
    const cases = '<TestCase name="test_a"><FatalError file="a.cpp" line="3">1 != 2</FatalError></TestCase>';
    const { verdicts } = read(`${log(cases)}<TestResult>${report}</TestResult>`);
    expect(verdicts.get('A')?.failure).toEqual({ message: '1 != 2', file_name: 'a.cpp', line_num: '3' });
    expect(verdicts.get('B')?.status).toBe('failed');
  });
});

describe('Valgrind', () => {
  const stack = (fn: string) => `<stack><frame><fn>${fn}</fn></frame></stack>`;
  const error = (kind: string, fn: string) => `<error><kind>${kind}</kind><what>${kind}!</what>${stack(fn)}</error>`;

  it('tells leaks from errors, and ignores what is still reachable', () => {
    const { statuses, notes } = read(`<valgrindoutput>
      ${error('Leak_PossiblyLost', 'suite::test_a::test_method()')}
      ${error('Leak_StillReachable', 'test_b::test_method()')}
      ${error('InvalidFree', 'test_c::test_method()')}
      <fatal_signal><signame>SIGSEGV</signame>${stack('test_d::test_method()')}</fatal_signal>
      ${error('InvalidRead', 'main')}</valgrindoutput>`);
    expect(statuses).toEqual({ A: 'leak', C: 'failed', D: 'failed' });
    expect(notes).toEqual([expect.stringContaining('outside any test: InvalidRead!')]);
  });

  it('gives messages and errors in order, the last of a cut-off log too', () => {
    const text = `<valgrindoutput><clientmsg><text>start a\n</text></clientmsg><error><kind>InvalidRead</kind><wh`;
    expect(readValgrindEvents(Buffer.from(text))).toMatchObject([
      { kind: 'message', text: 'start a' },
      { kind: 'error', verdict: { status: 'failed', reason: 'memory_error' } },
    ]);
  });
});

describe('NUnit', () => {
  it('reads version 2, from before it had `result` too', () => {
    const { statuses } = read(`<test-results><test-suite name="K"><results>
      <test-case name="K.SpecA.TestA(1.5)" executed="True" success="True" time="0,016"/>
      <test-case name="K.SpecB.TestB" executed="True" success="False"/>
      <test-case name="K.SpecC.TestC" executed="False"/>
      <test-case name="K.SpecD.TestD" executed="False" result="NotRunnable"/>
      <test-case name="K.SpecE.TestE" executed="True" success="False" result="Inconclusive"/>
    </results></test-suite></test-results>`);
    expect(statuses).toEqual({ A: 'passed', B: 'failed', C: 'skipped', D: 'failed', E: 'skipped' });
  });

  it('reads the labels of version 3, and a teardown that failed', () => {
    const { verdicts } = read(`<test-run><test-suite type="Assembly" result="Failed">
      <test-case fullname="K.SpecA.TestA" result="Failed" label="Error"/>
      <test-case fullname="K.SpecB.TestB" result="Skipped" label="Invalid"/>
      <test-case fullname="K.SpecC.TestC" result="Warning"/>
      <test-suite type="TestFixture" name="SpecD" result="Failed" site="TearDown">
        <failure><message>TearDown : boom</message></failure><test-case fullname="K.SpecD.TestD" result="Passed"/>
      </test-suite></test-suite></test-run>`);
    expect(Object.fromEntries(verdicts)).toMatchObject({
      A: { reason: 'exception' },
      B: { status: 'failed' },
      C: { status: 'passed' },
      D: { status: 'failed', failure: { message: 'TearDown : boom' } },
    });
  });
});

describe('TRX', () => {
  it('reads outcomes, rows of data and classes, and takes no outcome for an error', () => {
    const { verdicts, statuses } = read(`<t:TestRun xmlns:t="urn:t"><t:Results>
      <t:UnitTestResult testId="1" testName="Parses" outcome="Passed" duration="00:01:02.5000000"/>
      <t:UnitTestResult testName="Kaitai.SpecB.TestB" outcome="NotExecuted"/>
      <t:UnitTestResult testName="TestC" outcome="Timeout"/>
      <t:UnitTestResult testName="TestD"/>
      <t:UnitTestResult testName="TestE" outcome="Passed"><t:InnerResults>
        <t:UnitTestResult testName="row 1" outcome="Failed"/></t:InnerResults></t:UnitTestResult>
      </t:Results><t:TestDefinitions>
      <t:UnitTest id="1"><t:TestMethod className="Kaitai.SpecA, tests, Version=1.0.0.0"/></t:UnitTest>
    </t:TestDefinitions></t:TestRun>`);
    expect(statuses).toEqual({ A: 'passed', B: 'skipped', C: 'failed', D: 'failed', E: 'failed' });
    expect([verdicts.get('A')?.elapsed, verdicts.get('C')?.reason]).toEqual([62.5, 'timeout']);
  });
});

describe('RSpec', () => {
  const examples = [
    { full_description: 'A has "}]" in it', status: 'passed' },
    { full_description: 'waits', file_path: './spec/expr_0_spec.rb', status: 'pending', pending_message: 'later' },
    { full_description: 'C parses', status: 'failed', exception: { class: 'EOFError', message: 'end' } },
  ];

  it('reads indented JSON, and keeps the whole examples of a cut-off file', () => {
    const text = JSON.stringify({ examples }, undefined, 2);
    expect(read(text).statuses).toEqual({ A: 'passed', Expr0: 'skipped', C: 'failed' });
    expect(read(text.slice(0, -30))).toMatchObject({ notes: [expect.stringContaining('cut off')] });
    expect(read(text.slice(0, -30)).statuses).toEqual({ A: 'passed', Expr0: 'skipped' });
  });

  it('tells of files that did not load', () => {
    const text = JSON.stringify({ version: '3.13.0', examples, summary: { errors_outside_of_examples_count: 1 } });
    expect(read(text).notes).toEqual([expect.stringContaining('outside its examples')]);
  });
});

describe('the journal', () => {
  const header = '{"journal": 1, "specs": {"a": {"name": "A", "split": true}}}\n';

  it('splits cases, and blames a spec that started and did not end', () => {
    const text = `${header}{"start":"a"}\n{"status":"passed","case":"test_x"}\n{"end":"a"}\n{"start":"b"}\n{"status":"passed"}\n`;
    expect(read(text).statuses).toEqual({ 'A.X': 'passed', B: 'failed' });
  });

  it('takes a line that makes no sense for a failure', () => {
    expect(read(`${header}{"start":"b"}\n{"status":"pas\n{"end":"b"}\n`).statuses).toEqual({ B: 'failed' });
  });
});

describe('lists', () => {
  it('let a failed format outrank its failed spec, and a report of the test', () => {
    const { statuses } = read(['spec\tA\nformat\tA\nspec\tB\n', '<testsuite><testcase name="TestB"/></testsuite>']);
    expect(statuses).toEqual({ A: 'format_build_failed', B: 'spec_build_failed' });
  });

  it('name the line that is wrong', () => {
    expect(() => read('spec\tA\n\nspec B\n')).toThrow(/file0:3: `spec B` is not/);
  });

  it('give a planned test that no report has the reason not_run', () => {
    const { verdicts } = read('<testsuite><testcase name="TestA"/></testsuite>', { planned: ['A', 'B'] });
    expect(verdicts.get('B')).toMatchObject({ status: 'failed', reason: 'not_run' });
  });
});
