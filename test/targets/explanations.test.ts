/** In every language: a failure names its assertion, and an expected error is the parser's own. */
import { describe, expect, it } from 'vitest';
import { scratch } from '../scratch.js';
import { LANGUAGES, needJob, runFresh } from './languages.js';

const SUITE = {
  'catalog.ksy': `meta: {id: catalog}
seq:
  - {id: offset, type: u1}
  - {id: marks, type: u1, repeat: expr, repeat-expr: 1}
  - {id: extra, type: leaf, if: offset == 0}
instances:
  entry: {pos: offset, type: u1}
types:
  leaf: {seq: [{id: code, type: u1}]}
`,
  'own_lines.kst': `id: catalog
data: {hex: 09 01}
asserts:
  - {actual: offset, expected: 9}
  - {actual: entry, expected: 1}
  - {actual: 'marks[0]', expected: 1}
`,
  'one_line.kst': `id: catalog
data: {hex: 09 01}
asserts: [{actual: offset, expected: 9}, {actual: entry, expected: 1}, {actual: offset, expected: 9}]
`,
  'absent_object.kst': `id: catalog
data: {hex: 09 01}
asserts:
  - {actual: offset, expected: 9}
  - {actual: extra.code, expected: 1}
`,
  'in_parsing.kst': 'id: catalog\ndata: {hex: 09}\nasserts: [{actual: offset, expected: 9}]',
  'own_index.kst': "id: catalog\ndata: {hex: 09 01}\nasserts: [{actual: 'marks[offset]', exception: AnyError}]",
  'own_absence.kst': 'id: catalog\ndata: {hex: 09 01}\nasserts: [{actual: extra.code, exception: AnyError}]',

  'label.ksy': 'meta: {id: label}\nseq: [{id: body, type: str, size: 2, encoding: UTF-8}]',
  'bad_text.kst': 'id: label\ndata: {hex: 41 ff}\nexception: DecodingError',
  'bad_text_any.kst': 'id: label\ndata: {hex: 41 ff}\nexception: AnyError',
  'good_text.kst': 'id: label\ndata: {hex: 41 42}\nexception: DecodingError',
};

describe.each(LANGUAGES.filter(({ jobs }) => jobs.length > 0))('$name', (language) => {
  it('names the assertion that failed, and expects errors only of the parser', async (context) => {
    const options = await needJob(context, language.jobs[0]!, language);
    const { verdicts } = await runFresh({ ...options, suite: scratch(SUITE) });

    for (const [name, file_name, line_num, expression] of [
      ['OwnLines', 'own_lines.kst', '5', 'entry'],
      ['OneLine', 'one_line.kst', '3', 'entry'],
      ['AbsentObject', 'absent_object.kst', '5', 'extra.code'],
    ] as const) {
      const verdict = verdicts.get(name);
      expect.soft(verdict, name).toMatchObject({ status: 'failed', failure: { file_name, line_num, expression } });
      expect.soft(verdict?.failure?.message.split('\n')[0], name).toBe(`${file_name}:${line_num}: ${expression}`);
    }
    expect.soft(verdicts.get('InParsing')).toMatchObject({ status: 'failed', reason: 'exception' });
    expect.soft(verdicts.get('InParsing')?.failure?.expression).toBeUndefined();

    const onBadText = language.decodesSilently ? 'failed' : 'passed';
    const statuses = { OwnIndex: 'failed', OwnAbsence: 'failed', GoodText: 'failed' };
    for (const [name, status] of Object.entries({ ...statuses, BadText: onBadText, BadTextAny: onBadText })) {
      expect.soft(verdicts.get(name)?.status, `${name}: ${verdicts.get(name)?.failure?.message}`).toBe(status);
    }
  });
});
