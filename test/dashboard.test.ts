/** Drives the page in headless Chromium. Each test also fails on a console error or a request to elsewhere. */
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, expect, it, onTestFinished, type TestContext } from 'vitest';
import { addRun, emptyHistory } from '../aggregate/history/history.js';
import { type SiteInput, writeSite } from '../dashboard/site.js';
import { needTool } from './prerequisites.js';
import { sampleJob } from './sample-jobs.js';
import { scratch } from './scratch.js';

const failure = {
  message: 'div.kst:3: quotient differs',
  file_name: 'div.kst',
  line_num: '3',
  expression: 'quotient',
  expected: '-2',
  actual: '-1',
  trace: 'at test_div()',
  log: 'the last output',
};
const cppMeta = {
  day: 2,
  tools: { 'g++': '12.2' },
  notes: ['The bundled runtime was used.'],
  ci: { ci: 'github', run_number: '7', url: 'https://ci.example/7' },
  suite: { args: ['--builtin'], digest: '' },
  details: {
    tests: { ExprDiv: { kst: 'div.kst', ksy: 'div.ksy' }, Bits: { inputs: 'same' } },
    sources: { 'div.kst': 'id: div\nasserts:\n  - actual: quotient\n', 'div.ksy': '# Divides.\nmeta: {id: div}\n' },
    coverage: { div: { total: 3, unreached: [{ kind: 'instance' as const, path: 'remainder' }] } },
  },
};
const passing = { Bits: 'passed', ExprDiv: 'passed', ExprMod: 'passed' } as const;
const known = { status: 'failed', known: 'Numbers are doubles.', failure: { message: 'rounded' } } as const;
const SAMPLE: SiteInput = {
  jobs: [
    sampleJob('cpp_stl_11', { ...passing, ExprDiv: { status: 'failed', reason: 'assertion', failure } }, cppMeta),
    sampleJob('cpp_stl_98', { ...passing, ExprMod: 'leak' }),
    sampleJob('java', { ...passing, ExprMod: 'spec_build_failed', Strings: 'skipped' }),
    sampleJob('java-write', { 'Bits.ReadWriteRoundtrip': 'format_build_failed' }),
    sampleJob('javascript', { ...passing, Bits: known }),
    sampleJob('rust', {}, { error: 'cargo was not found.' }),
  ],
  history: addRun(emptyHistory(), [sampleJob('cpp_stl_11', { ...passing, Bits: 'failed' }, { ...cppMeta, day: 1 })]),
};

let browser: Browser | undefined;
afterAll(() => browser?.close());

const siteOf = (input: SiteInput) => pathToFileURL(writeSite(scratch(), input)).href;

async function visit(context: TestContext, url: string, options: BrowserContextOptions = {}) {
  browser ??= await chromium.launch({ executablePath: needTool(context, 'chromium') });
  const page = await browser.newPage(options);
  const site = new URL('.', url).href;
  const faults: string[] = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().startsWith(site) || faults.push(`requested ${request.url()}`));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 30_000 });
const rows = (page: Page) => eventually(() => page.getByRole('rowheader').allTextContents());
const columns = (page: Page) => eventually(() => page.locator('thead b').allTextContents());
const cells = (page: Page, test: string) => page.getByRole('row', { name: test }).locator('td');
const labels = (page: Page, test: string) => cells(page, test).evaluateAll((all) => all.map((cell) => cell.title));

it('says on top what broke, and shows a job that did not run as such', async (context) => {
  const page = await visit(context, siteOf(SAMPLE));
  expect(await page.locator('.headline h2').innerText()).toBe('4 unexpected failures from 4 causes, 1 job did not run');
  expect(await page.locator('.card', { hasText: 'cpp_stl_11' }).innerText()).toMatch(/66\.6%.*2 of 3.*bundled.*ago/s);
  expect(await page.locator('.card', { hasText: 'rust' }).innerText()).toMatch(/Did not run.*cargo was not found/s);
  expect(await page.locator('.changes').innerText()).toMatch(/previous run.*Newly failing.*ExprDiv.*Fixed.*Bits/s);
  await rows(page).toEqual(['ExprDiv', 'ExprMod', 'Bits', 'Strings']);
  expect(await labels(page, 'ExprMod')).toEqual([
    'mixed: passed in 1 of 2 jobs',
    'test did not build',
    'passed',
    'the job did not run',
  ]);
});

it('does not show a language as passing when one of its jobs died', async (context) => {
  const jobs = [sampleJob('go@1', { A1: 'passed' }), sampleJob('go@2', { A1: 'passed' }, { error: 'Lost.' })];
  const page = await visit(context, siteOf({ jobs }));
  expect(await labels(page, 'A1')).toEqual(['mixed: passed in 1 of 2 jobs, 1 did not run']);
});

it('filters by test, job and status, and gives the same view to whoever gets the URL', async (context) => {
  const page = await visit(context, siteOf(SAMPLE));
  await page.getByRole('link', { name: 'Serialization' }).click();
  await rows(page).toEqual(['Bits.ReadWriteRoundtrip']);
  await page.goBack();
  await page.getByLabel('Job', { exact: true }).fill('java, cpp*');
  await columns(page).toEqual(['cpp_stl', 'java']);
  await page.getByLabel('Columns').selectOption('by environment');
  await page.getByLabel('Status').selectOption('any failure');
  await rows(page).toEqual(['ExprDiv', 'ExprMod']);
  await page.getByLabel('Test', { exact: true }).fill('expr_m*');
  await cells(page, 'ExprMod').nth(1).click();

  const shared = await visit(context, page.url());
  expect(await shared.getByRole('dialog').innerText()).toContain('cpp_stl_98: leaks memory');
  await shared.getByRole('button', { name: 'Close' }).click();
  await rows(shared).toEqual(['ExprMod']);
  await columns(shared).toEqual(['cpp_stl_11', 'cpp_stl_98', 'java']);
});

it('opens a cell by keyboard, with all that is known of the failure', async (context) => {
  const page = await visit(context, siteOf(SAMPLE));
  await page.getByLabel('Rows').focus();
  for (const key of ['Tab', 'Tab', 'Tab', 'ArrowDown', 'ArrowRight', 'ArrowUp', 'ArrowLeft', 'Enter']) {
    await page.keyboard.press(key);
  }
  const dialog = page.getByRole('dialog', { name: 'ExprDiv' });
  const text = await dialog.innerText();
  expect(text).toMatch(/First broke on 2025-01-02.*Expected\s+-2\s+Actual\s+-1.*quotient differs/s);
  expect(text).toMatch(
    /kstest run --builtin -t cpp_stl_11 -k ExprDiv.*# Divides.*test_div.*last output.*g\+\+\s+12\.2/s,
  );
  expect(await dialog.locator('mark').innerText()).toContain('- actual: quotient');
  expect(await dialog.getByRole('link', { name: 'github run 7' }).getAttribute('href')).toBe(cppMeta.ci.url);
  await page.keyboard.press('Escape');
  await eventually(() => page.locator('td:focus').getAttribute('aria-label')).toMatch(/^1\/2 new: mixed/);
});

it('marks the first difference and the bytes of a value, and says whose fault it is', async (context) => {
  const values = { expected: '"hi"', actual: '"\ufeffhi"', fault: 'language', decision: 'a BOM is kept' } as const;
  const bytes = { start: 1, end: 4, offset: 0, hex: '05efbbbf6869' };
  const verdict = { status: 'failed', pinned: 'failed, timeout', failure: { ...failure, ...values, bytes } } as const;
  const page = await visit(context, `${siteOf({ jobs: [sampleJob('go', { Caption: verdict })] })}#open=Caption`);
  await eventually(() => page.locator('.values mark').allTextContents()).toEqual(['h', '\\ufeff']);
  expect(await page.locator('.hex').innerText()).toMatch(/^00000000 {2}05 ef bb bf 68 69 +\.{4}hi/);
  expect((await page.locator('.hex mark').allTextContents()).join(' ')).toBe('ef bb bf . . .');
  expect(await page.getByRole('dialog').innerText()).toMatch(
    /another failure: failed, timeout.*fault is in go.*a BOM is kept/s,
  );
});

it.for(['baseline', 'history'])('shows a case that broke beside an old failure, by the %s', async (source, context) => {
  const job = (status, day) =>
    sampleJob(
      'unit',
      { Sum: { status: 'failed', cases: { divides: { status: 'failed' }, adds: { status } } } },
      { day },
    );
  const old = [job('passed', 1)];
  const earlier = source === 'baseline' ? { baseline: old } : { history: addRun(emptyHistory(), old) };
  const page = await visit(context, `${siteOf({ jobs: [job('failed', 2)], ...earlier })}#open=Sum`);
  await eventually(() => page.getByRole('dialog').innerText()).toMatch(
    /did not fail in the [a-z ]+: adds\..*Failing cases \(2 of 2\)/s,
  );
  expect(await page.locator('.changes').innerText()).toMatch(/Newly failing.*Sum/s);
});

it('has causes, history and coverage, under a sub-path of a server', async (context) => {
  const site = scratch();
  writeSite(site, SAMPLE);
  const server = createServer(({ url = '' }, response) => {
    const file = url.replace('/deep/path/', '') || 'index.html';
    response.setHeader('Content-Type', file.endsWith('.svg') ? 'image/svg+xml' : 'text/html');
    response.end(readFileSync(join(site, file)));
  });
  await new Promise<void>((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => void server.close());
  const page = await visit(context, `http://127.0.0.1:${(server.address() as AddressInfo).port}/deep/path/`);
  const tab = async (name: string) => {
    await page.locator('#tabs').getByRole('link', { name }).click();
    return page.locator('.tab').innerText();
  };
  expect(await tab('History')).toMatch(/2025-01-02.*ExprDiv.*Flaky tests.*Bits.*2 runs/s);
  expect(await tab('Coverage')).toMatch(/2 of 3.*instance\s+remainder/s);
  await tab('Jobs');
  await eventually(() => page.getByAltText('Badge of rust').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await tab('Causes');
  await page.locator('.cause', { hasText: known.known }).getByRole('link', { name: 'Show in the matrix' }).click();
  await rows(page).toEqual(['Bits']);
});

it('reaches the last of thousands of rows, with few in the document and the head in sight', async (context) => {
  const tests = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`T${1000 + index}`, 'passed' as const]));
  const page = await visit(context, siteOf({ jobs: [sampleJob('go', tests)] }));
  await page.locator('.scroller').evaluate((box) => box.scrollTo(0, 30 * 1500));
  await rows(page).toContain('T2510');
  await cells(page, 'T2510').click();
  await page.getByRole('button', { name: 'Close' }).click();
  await page.keyboard.press('Control+End');
  await rows(page).toContain('T3990');
  expect(await page.locator('tr:has(:focus) th').innerText()).toBe('T3999');
  expect(await page.locator('tr').count()).toBeLessThan(50);
  const [head, box] = [await page.locator('th').first().boundingBox(), await page.locator('.scroller').boundingBox()];
  expect(Math.abs(head!.y - box!.y)).toBeLessThan(3);
});

it('keeps markup in names, messages, sources and links as text', async (context) => {
  const markup = '</script></title><!--<script><img src=x id=injected>$&{{{data}}}';
  const details = { tests: { [markup]: { kst: markup } }, sources: { [markup]: markup } };
  const meta = { details, notes: [markup], tools: { [markup]: markup }, ci: { url: 'javascript:void 0' } };
  const job = sampleJob('go', { [markup]: { status: 'failed', failure: { message: markup, trace: markup } } }, meta);
  const page = await visit(context, siteOf({ jobs: [job], title: markup }));
  await rows(page).toEqual([markup]);
  await page.locator('td').click();
  await eventually(() => page.locator('dialog pre').allTextContents()).toEqual([markup, `${markup}\n`, markup]);
  expect(await page.title()).toBe(markup);
  expect(await page.locator('#injected, a[href^="javascript"]').count()).toBe(0);
});

it.for([
  ['light', 1280],
  ['dark', 360],
] as const)('has no serious accessibility finding in %s at %i pixels', async ([colorScheme, width], context) => {
  const url = siteOf(SAMPLE);
  const page = await visit(context, url, { colorScheme, viewport: { width, height: 1600 } });
  await page.evaluate(axe.source);
  for (const view of ['columns=environment', 'tab=causes', 'tab=history', 'tab=coverage', 'tab=jobs', 'open=ExprDiv']) {
    await page.goto(`${url}#${view}`);
    await page.locator(view.startsWith('open') ? 'dialog' : `#tabs [aria-current][href="#${view}"]`).waitFor();
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect.soft(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${view}: ${id}: ${html}`))).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth'), view).toBeLessThanOrEqual(width);
  }
});
