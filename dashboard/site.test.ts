import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { readJobResults } from '../aggregate/results/job-folder.js';
import { kstest } from '../test/cli.js';
import { needShared } from '../test/prerequisites.js';
import { sampleJob } from '../test/sample-jobs.js';
import { scratch, writeFiles } from '../test/scratch.js';
import { renderBadge } from './badge.js';
import { passRate } from './pass-rate.js';
import { writeSite } from './site.js';
import { summarize } from './summarize.js';

const go = sampleJob('go', { A: 'passed', B: 'failed' });
const lua = sampleJob('lua', { A: 'passed' });

function badgeTitle(job: typeof go) {
  const [elements, texts] = [new Set<string>(), [] as string[]];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => elements.add(name));
  parser.on('text', (text) => texts.push(text.trim()));
  parser.write(renderBadge(summarize({ jobs: [job] }).jobs[0]!)).close();
  expect([...elements].sort()).toEqual(['clipPath', 'g', 'rect', 'svg', 'text', 'title']);
  return texts.find(Boolean);
}

it('removes its own files of a job that is gone, and no others', () => {
  const site = scratch();
  writeSite(site, { jobs: [go, lua] });
  writeFiles(site, { CNAME: 'x', 'badges/mine.svg': 'x' });
  writeSite(site, { jobs: [go] });
  expect(readdirSync(join(site, 'badges')).sort()).toEqual(['go.svg', 'mine.svg']);
  expect(readdirSync(join(site, 'data'))).toEqual(['go.json']);
  expect(existsSync(join(site, 'CNAME'))).toBe(true);
  expect(readJobResults(join(site, 'data/go.json')).verdicts).toEqual(go.results.verdicts);
});

it.each(['index.html', 'summary.json', 'data/go.json', 'badges/go.svg'])(
  "does not replace someone else's %s",
  (file) => {
    const site = scratch({ [file]: 'mine' });
    expect(() => writeSite(site, { jobs: [go] })).toThrow(/kstest did not write this file/);
    expect(readFileSync(join(site, file), 'utf8')).toBe('mine');
    expect(readdirSync(site)).toHaveLength(1);
  },
);

it('knows its own files when the summary is lost', () => {
  const site = scratch();
  writeSite(site, { jobs: [go] });
  rmSync(join(site, 'summary.json'));
  writeSite(site, { jobs: [sampleJob('go', { A: 'passed' })] });
  expect(readFileSync(join(site, 'badges/go.svg'), 'utf8')).toContain('1/1 passed');
});

it('says on a badge when its numbers are not the whole story', () => {
  expect(badgeTitle(go)).toBe('go: 1/2 passed');
  expect(badgeTitle(sampleJob('go', { A: 'passed' }, { error: 'It broke.' }))).toBe('go: did not run');
  expect(badgeTitle(sampleJob('go', {}))).toBe('go: did not run');
  expect(badgeTitle(sampleJob('go', { A: 'passed' }, { partial: true }))).toBe('go: 1/1 passed, partial run');
  expect(badgeTitle(sampleJob('c', { A: 'passed' }, { notes: ['The bundled runtime.'] }))).toMatch(/bundled runtime/);
});

it('keeps markup as text in a badge', () => {
  const name = '"><script>&{{colour}}';
  expect(badgeTitle(sampleJob(name, { A: 'passed' }))).toBe(`${name}: 1/1 passed`);
});

it('never rounds a pass rate up to 100%', () => {
  expect(passRate({ passed: 99_999, total: 100_000 })).toBe('99.9%');
});

it('measures changes against a baseline', () => {
  const baseline = [sampleJob('go', { A: 'failed', B: 'passed', C: 'passed' })];
  const [first, second] = summarize({ jobs: [go, lua], baseline }).jobs;
  expect(first).toMatchObject({ remarks: { 0: { change: 'fixed' }, 1: { change: 'broken' } }, removed: ['C'] });
  expect([first!.comparedWith, second!.comparedWith]).toEqual(['baseline', undefined]);
});

it("reports on upstream's files, and keeps a history", async (context) => {
  const cwd = scratch();
  const args = ['report', needShared(context, 'reports'), '--out', 'site', '--history', 'history.json'];
  expect(await kstest(args, { cwd })).toMatchObject({ exitCode: 0 });
  const { jobs } = JSON.parse(readFileSync(join(cwd, 'site/summary.json'), 'utf8'));
  expect(jobs).toContainEqual(expect.objectContaining({ job: 'php@8.3', passed: 232, total: 236 }));
  expect(readFileSync(join(cwd, 'history.json'), 'utf8')).toContain('"job":"php@8.3"');
});
