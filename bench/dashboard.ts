/** Measures the dashboard at 45 jobs × 3,500 tests: `npx tsx bench/dashboard.ts [folder to keep the site in]`. */
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import which from 'which';
import { addRun, emptyHistory, type FinishedJob } from '../aggregate/history/history.js';
import { langOf } from '../aggregate/results/job-names.js';
import type { JobDetails, Verdict } from '../aggregate/results/result.js';
import { writeSite } from '../dashboard/site.js';

const TARGETS = 'cpp_stl_98 cpp_stl_11 csharp go java javascript lua nim perl php python ruby rust construct graphviz';
const JOBS = TARGETS.split(' ').flatMap((target) => ['linux', 'macos', 'windows'].map((os) => `${target}@${os}`));
const TESTS = Array.from(
  { length: 3500 },
  (_, index) => `${['Expr', 'Bits', 'Switch', 'Repeat'][index % 4]}Case${index}`,
);
const RUNS = 5;
const REPEATS = 5;

/** One verdict in 25 fails, each with a stack and a log of its own, and a few change from run to run. */
function verdictOf(job: number, test: number, run: number): Verdict {
  const fails = (test * 7 + Math.floor(job / 3) * 3) % 25 === 0 || (test + job * 31) % 1500 === run;
  if (!fails) return { status: 'passed', elapsed: 0 };
  const failure = {
    message: `TypeError: cannot read field_${test % 200} of ${TESTS[test]}`,
    trace: `    at read (/build/${job}/${TESTS[test]}.src:${test})\n`.repeat(10),
    log: `job ${job}, test ${test}: a line of output\n`.repeat(15),
  };
  return { status: 'failed', reason: 'exception', elapsed: 0.1, failure };
}

const details: JobDetails = { format_version: 1, tests: {}, sources: {} };
for (const test of TESTS) {
  details.tests[test] = { kst: `${test}.kst`, ksy: `${test}.ksy`, inputs: test };
  details.sources[`${test}.kst`] = `id: ${test}\nasserts:\n${'  - actual: field\n    expected: 1\n'.repeat(10)}`;
  details.sources[`${test}.ksy`] = `meta:\n  id: ${test}\nseq:\n${'  - id: field\n    type: u4le\n'.repeat(15)}`;
}

function runOf(run: number): FinishedJob[] {
  const timestamp = new Date(Date.now() - (RUNS - 1 - run) * 86_400_000).toISOString();
  return JOBS.map((job, index) => {
    const verdicts = new Map(TESTS.map((name, test) => [name, verdictOf(index, test, run)]));
    return { job, details, results: { meta: { lang: langOf(job), timestamp }, verdicts } };
  });
}

/** Resolves after the next frame is drawn, with the page's clock, which starts at navigation. */
const AFTER_PAINT = 'new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))';

function timed(action: string): string {
  return `(async () => { const start = performance.now(); ${action}; return (await ${AFTER_PAINT}) - start; })()`;
}

function enter(id: string, value: string): string {
  const events = `['input', 'change'].forEach((type) => field.dispatchEvent(new Event(type)))`;
  return timed(`const field = document.getElementById('${id}'); field.value = '${value}'; ${events}`);
}

const STEPS = {
  open: AFTER_PAINT,
  'filter by test': enter('test-filter', 'expr'),
  'clear the filter': enter('test-filter', ''),
  'filter by status': enter('status-choice', 'failing'),
  'filter by job': enter('job-filter', 'cpp'),
  'open a cell': timed(`document.querySelector('td').click()`),
};

async function measure(browser: Browser, file: string): Promise<number[]> {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  await page.goto(`${pathToFileURL(file).href}#columns=environment`);
  const times: number[] = [];
  for (const step of Object.values(STEPS)) times.push(await page.evaluate<number>(step));
  await page.close();
  return times;
}

const kept = process.argv[2];
const folder = kept ?? mkdtempSync(join(tmpdir(), 'kstest-bench-'));
const browser = await chromium.launch({ executablePath: which.sync('chromium') });
try {
  let [history, jobs] = [emptyHistory(), [] as FinishedJob[]];
  for (let run = 0; run < RUNS; run++) history = addRun(history, (jobs = runOf(run)));
  const start = performance.now();
  const file = writeSite(folder, { jobs, history });
  console.log(`${JOBS.length} jobs × ${TESTS.length} tests, a column for each job`);
  console.log(
    `write the site: ${Math.round(performance.now() - start)} ms, ${(statSync(file).size / 1e6).toFixed(1)} MB`,
  );

  const samples: number[][] = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) samples.push(await measure(browser, file));
  Object.keys(STEPS).forEach((name, step) => {
    const times = samples.map((sample) => Math.round(sample[step] ?? NaN)).sort((left, right) => left - right);
    console.log(`${name}: ${times[REPEATS >> 1]} ms (median of ${REPEATS}; ${times[0]} to ${times.at(-1)})`);
  });
} finally {
  await browser.close();
  if (!kept) rmSync(folder, { recursive: true, force: true });
}
