import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { failing, jobOf, savedForms, statusesOf } from '../../test/results.js';
import { scratch } from '../../test/scratch.js';
import { gatherJobs } from './gather.js';
import { loadResults, writeJobResults } from './job-folder.js';
import type { NamedResults } from './job-names.js';
import { renderCiJson } from './job-writer.js';
import { renderJunit } from './junit-writer.js';
import { readReports } from '../reports/report-folder.js';

function saved(...jobs: NamedResults[]): string {
  const folder = scratch();
  jobs.forEach(({ results }, index) => writeJobResults(join(folder, `part ${index}`), results));
  return folder;
}

describe('ci.json', () => {
  const { results } = jobOf('lua', { B: failing('café', { elapsed: 0.26 }), A: 'passed' });

  it('has sorted keys, rounded times and the four keys of a failure that upstream has', () => {
    const json = JSON.parse(renderCiJson(results));
    expect(Object.keys(json)).toEqual(['$meta', 'A', 'B']);
    expect(json.B.elapsed).toBe(0.3);
    expect(json.B.failure).toEqual({ message: 'café', file_name: null, line_num: null, trace: null });
  });

  it.each(savedForms(renderCiJson(results)))('reads the same with %s', (_, bytes) => {
    expect(loadResults([scratch({ 'ci.json': bytes })])[0]?.results.verdicts.get('B')?.failure?.message).toBe('café');
  });

  it('takes a test that upstream left blank for one that did not run', () => {
    const text = '{"$meta": {"lang": "go", "timestamp": ""}, "A": {"is_kst": true}}';
    const [loaded] = loadResults([scratch({ 'go/1.21/ci.json': text })]);
    expect(loaded?.job).toBe('go@1.21');
    expect(loaded?.results.verdicts.get('A')).toMatchObject({ status: 'failed', reason: 'not_run' });
  });

  it.each([
    [renderCiJson(results).slice(0, 150), /not JSON, or it is cut off/],
    ['{}', /no `\$meta`/],
    ['{"$meta": {"format_version": 99}}', /Upgrade kstest/],
    ['{"$meta": {"lang": "go", "timestamp": ""}, "A": {"status": "fine"}}', /A\.status/],
    ['{"$meta": {"lang": "go", "timestamp": "", "job": "../up"}}', /cannot name a job/],
  ])('refuses what is not valid: %#', (text, message) => {
    expect(() => loadResults([scratch({ 'ci.json': text })])).toThrow(message);
  });
});

describe('junit.xml', () => {
  it('keeps markup in a name or a message as text', () => {
    const markup = `"/><testcase name='x'/> ]]> &amp; <!-- \t😀`;
    const xml = renderJunit(jobOf('lua', { [markup]: failing(`${markup}\n\0`) }).results);
    expect(XMLValidator.validate(xml)).toBe(true);
    const { testcase } = new XMLParser({ ignoreAttributes: false, htmlEntities: true }).parse(xml).testsuites.testsuite;
    expect(testcase['@_name']).toBe(markup);
    expect(testcase.failure).toMatchObject({ '@_message': `${markup}\n␀`, '#text': `${markup}\n␀` });
  });

  it('reads back with the same names and statuses', () => {
    const known = failing('x', { known: 'a bug' });
    const job = jobOf('lua', { 'TestA.b c': 'passed', B: 'leak', C: 'skipped', D: 'spec_build_failed', E: known });
    const folder = scratch({ report: readFileSync(join(saved(job), 'part 0', 'junit.xml')) });
    expect(statusesOf(readReports(folder).verdicts)).toEqual(statusesOf(job.results.verdicts));
  });

  it('is red for a job that could not run, and for a known failure that passes', () => {
    expect(renderJunit(jobOf('lua', {}, { error: 'no lua' }).results)).toContain('errors="1"');
    expect(renderJunit(jobOf('lua', { A: { status: 'passed', elapsed: 0, known: 'x' } }).results)).toContain(
      'failures="1"',
    );
  });
});

describe('merging', () => {
  const shard = (index: number, tests: Parameters<typeof jobOf>[1], count = 2, digest = 'same') =>
    jobOf('lua', tests, { shard: { index, count }, suite: { args: [], digest } });

  it('joins shards, and keeps jobs apart', () => {
    const jobs = gatherJobs([
      saved(shard(2, { B: 'failed' }), jobOf('go', { A: 'passed' }), shard(1, { A: 'passed' })),
    ]);
    expect(jobs.map(({ job, results }) => [job, statusesOf(results.verdicts), results.meta.shard])).toEqual([
      ['go', { A: 'passed' }, undefined],
      ['lua', { A: 'passed', B: 'failed' }, undefined],
    ]);
  });

  it.each([
    [[shard(1, {})], /missing shard 2\/2/],
    [[shard(1, {}), shard(1, {})], /both hold shard 1\/2/],
    [[shard(1, {}), shard(2, {}, 3)], /split in 2 .* and in 3/],
    [[shard(1, {}), shard(2, {}, 2, 'other')], /another suite/],
    [[shard(1, {}, 1), jobOf('go', {}, { suite: { args: [], digest: 'other' } })], /another suite/],
  ])('refuses parts that are not one run: %#', (parts, message) => {
    expect(() => gatherJobs([saved(...parts)])).toThrow(message);
  });

  it('fails the job if one shard could not run, or if none ran a test', () => {
    const broken = shard(2, {});
    broken.results.meta.error = 'no lua';
    expect(gatherJobs([saved(shard(1, { A: 'passed' }), broken)])[0]?.results).toMatchObject({
      meta: { error: 'no lua' },
      verdicts: new Map(),
    });
    expect(gatherJobs([saved(shard(1, {}), shard(2, {}))])[0]?.results.meta.error).toBe('It ran no test.');
  });

  it('marks an expected job that left nothing, or only some shards', () => {
    const folder = saved(shard(1, { A: 'passed' }));
    const jobs = gatherJobs([folder, join(folder, 'absent')], { jobs: ['lua', 'go'] });
    expect(jobs.map(({ results }) => [results.meta.error, results.verdicts.size])).toEqual([
      ['The job left no results.', 0],
      ['Shard 2/2 left no results.', 0],
    ]);
  });
});
