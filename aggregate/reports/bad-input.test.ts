import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../support/errors.js';
import { savedForms, statusesOf } from '../../test/results.js';
import { scratch } from '../../test/scratch.js';
import { decodeReport } from './decode.js';
import { MAX_TEXT_LENGTH } from './parser.js';
import { MAX_REPORT_BYTES, PARSERS, readReports } from './report-folder.js';

/** By format. In each, `Bad` does not pass, and that shows only after `Good` has ended. */
const SAMPLES: Record<string, string> = {
  'JUnit XML': `<?xml version="1.0" encoding="UTF-8"?>
<testsuite><testcase name="TestGood"/>
<testcase name="TestBad"><system-out>x</system-out><failure><![CDATA[café]]> &amp; more</failure></testcase></testsuite>\n`,
  'Boost.Test XML': `<TestLog><TestSuite name="s"><TestCase name="test_good"></TestCase>
<TestCase name="test_bad"><Info>ok</Info><Error file="a" line="1">café</Error></TestCase></TestSuite></TestLog>\n`,
  'Valgrind XML': `<?xml version="1.0"?>\n<valgrindoutput><error><kind>InvalidRead</kind><what>café</what>
<stack><frame><fn>test_bad::test_method()</fn></frame></stack></error></valgrindoutput>\n`,
  'NUnit XML': `<test-run><test-case fullname="K.SpecGood.TestGood" result="Passed"/>
<test-case fullname="K.SpecBad.TestBad" result="Failed"><failure><message>café</message></failure></test-case></test-run>\n`,
  TRX: `<TestRun><UnitTestResult testName="TestGood" outcome="Passed"/><UnitTestResult testName="TestBad" outcome="Failed">
<Output><ErrorInfo><Message>café</Message></ErrorInfo></Output></UnitTestResult></TestRun>\n`,
  'RSpec JSON': `{"version":"3.13.0","examples":[{"full_description":"Good parses","status":"passed"},
{"full_description":"Bad parses","status":"failed","exception":{"class":"E","message":"café","backtrace":["a"]}}]}\n`,
  'kstest journal': `{"journal":1,"specs":{}}\n{"start":"good"}\n{"status":"passed"}\n{"end":"good"}
{"start":"bad"}\n{"status":"passed"}\n{"status":"failed","message":"café"}\n{"end":"bad"}\n`,
  'list of failed builds': 'spec\tBad\nformat\tBad\n',
  'list of names': 'other_1\nbad\n',
};

function junitWith(message: Buffer | string, declaration = '') {
  const parts = [`${declaration}<testsuite><testcase name="TestA"><failure>`, message, '</failure></testcase>'];
  const bytes = Buffer.concat([...parts, '<testcase name="TestB"/></testsuite>'].map((part) => Buffer.from(part)));
  const verdicts = readReports(scratch({ 'report.xml': bytes })).verdicts;
  expect(statusesOf(verdicts)).toEqual({ A: 'failed', B: 'passed' });
  return verdicts.get('A')!.failure!;
}

describe.each(PARSERS)('$format', (parser) => {
  const sample = SAMPLES[parser.format]!;
  const path = parser.format === 'list of names' ? 'failed.log' : 'report';
  const parse = (bytes: Buffer) => parser.parse({ path, text: decodeReport(bytes, path) }, {}).verdicts;

  it('reads the same however the file was saved', () => {
    const expected = readReports(scratch({ [path]: sample })).verdicts;
    expect(expected.size).toBeGreaterThan(0);
    const comment = sample.startsWith('<') ? '<!-- <saved> -->\n' : sample.startsWith('{') ? '' : '# saved\n';
    for (const [form, bytes] of [...savedForms(sample), ['a comment', comment + sample] as const]) {
      expect(readReports(scratch({ [path]: bytes })).verdicts, form).toEqual(expected);
    }
  });

  it('never fails, and never passes a failing test, wherever the file is cut', () => {
    const bytes = Buffer.from(sample);
    let sawGood = false;
    for (let length = 0; length <= bytes.length; length++) {
      const verdicts = parse(bytes.subarray(0, length));
      expect(verdicts.get('Bad')?.status).not.toBe('passed');
      if (sawGood) expect(verdicts.get('Good')?.status).toBe('passed');
      sawGood ||= verdicts.get('Good')?.status === 'passed';
    }
    expect(parse(bytes).get('Bad')?.status).toMatch(/failed|leak/);
  });

  it('gives verdicts or a clear error for any damage', () => {
    const marks = ['<', '>', '&', '"', '{', '}', '[', ']]>', '\\', '<!--', '\n', '\0', 'null', '&#0;', '<a>', '</a>'];
    const insert = fc.oneof(
      fc.constantFrom(...marks).map((mark) => Buffer.from(mark)),
      fc.uint8Array({ maxLength: 4 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(12), insert), { minLength: 1, maxLength: 4 });
    const property = fc.property(edits, (list) => {
      let bytes = Buffer.from(sample);
      for (const [at, cut, added] of list)
        bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
      try {
        for (const { status, failure } of parse(bytes).values())
          if (status !== 'passed') expect(failure?.message).toBeTruthy();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^[\w.]+:\d+/);
      }
    });
    fc.assert(property, { seed: 5, numRuns: 400 });
  });
});

describe('XML', () => {
  it.each([
    ['ISO-8859-1', 'café'],
    ['windows-1251', 'ошибка'],
    ['Shift_JIS', '失敗'],
  ])('honours the declared encoding %s', (encoding, text) => {
    const declaration = `<?xml version='1.0' encoding='${encoding}'?>`;
    expect(junitWith(iconv.encode(text, encoding), declaration).message).toBe(text);
  });

  it('reads UTF-8 that still declares UTF-16, and refuses an encoding that it does not know', () => {
    expect(junitWith('é', '<?xml version="1.0" encoding="utf-16"?>').message).toBe('é');
    expect(() => junitWith('', '<?xml version="1.0" encoding="klingon"?>')).toThrow(/xml:1: .*`klingon`/);
  });

  it('survives what failing tests print', () => {
    expect(junitWith(Buffer.from('a\0b\x1b[0m\xff\xc3', 'latin1')).message).toBe('a␀b␛[0m\ufffd\ufffd');
    expect(junitWith('&#0;&#x1B;&#xD800;&#99999999;&#233;').message).toBe('␀␛\ufffd\ufffdé');
    expect(junitWith('a && b &nbsp; ]]> c').message).toBe('a && b &nbsp; ]]> c');
    expect(junitWith('<![CDATA[&#0; <!ENTITY & <?xml v?>]]>').message).toBe('&#0; <!ENTITY & <?xml v?>');
  });

  it('keeps the start of a very long message', () => {
    expect(junitWith('x'.repeat(1_000_000)).trace).toHaveLength(MAX_TEXT_LENGTH + 1);
  });

  it('expands no entity, and takes a DOCTYPE that defines none', () => {
    const doctype = '<!DOCTYPE testsuite [\n<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>';
    expect(() => junitWith('&b;', doctype)).toThrow(/report.xml:2: it defines an XML entity/);
    expect(junitWith('x', '<!DOCTYPE testsuite SYSTEM "junit.dtd">').message).toBe('x');
  });

  it('refuses nesting and size past the limits', () => {
    expect(() => junitWith('<a>'.repeat(100_000))).toThrow(/nested deeper than the limit of 200/);
    const folder = scratch({ 'big.xml': '<testsuite>' });
    truncateSync(join(folder, 'big.xml'), MAX_REPORT_BYTES + 1);
    expect(() => readReports(folder).verdicts).toThrow(/big.xml: it is larger than the limit of 256 MiB/);
  });

  it('refuses damage in the middle, with its line', () => {
    expect(() => junitWith('\n\nexpected <int> here')).toThrow(/report.xml:3:\d+: the XML is damaged/);
  });

  it('reads a file that ends in NULs as cut off, and says what it could not read', () => {
    const files = {
      'a.xml': `<testsuite><testcase name="TestA"/><te${'\0'.repeat(99)}`,
      'b.xml': '',
      'c.xml': '<html/>',
    };
    const { verdicts, notes } = readReports(scratch({ ...files, 'build.log': 'g++ <testsuite>', 'x.bin': '\0\xff' }));
    expect(statusesOf(verdicts)).toEqual({ A: 'passed' });
    expect(notes.map((note) => /cut off|empty|no format/.exec(note)?.[0])).toEqual(['cut off', 'empty', 'no format']);
  });
});
