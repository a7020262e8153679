/**
 * Writes the dashboard: one self-contained `index.html`, a badge and a JSON file for each job, and `summary.json`.
 * Every run ends here, so nothing slow to load is imported.
 */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkJobName } from '../aggregate/results/job-names.js';
import { renderCiJson } from '../aggregate/results/job-writer.js';
import { writeAtomically } from '../support/atomic-write.js';
import { InputError } from '../support/errors.js';
import { byCodeUnit } from '../support/names.js';
import { renderBadge } from './badge.js';
import { gatherDetails } from './details.js';
import { embeddedJson, fill, readAsset } from './markup.js';
import { pageScript } from './page-script.js';
import type { JobData, SiteData, SiteDetails } from './site-data.js';
import { type SiteInput, summarize } from './summarize.js';

export type { SiteInput } from './summarize.js';

const PAGE_FILE = 'index.html';
const SUMMARY_FILE = 'summary.json';
const STYLES = ['base.css', 'marks.css', 'overview.css', 'matrix.css', 'panels.css'];
const JOB_FILE = /^(badges\/[^\\/]+\.svg|data\/[^\\/]+\.json)$/;

/** The content of a file that an earlier call wrote. Someone else's file in its place is an error. */
function readOwn(file: string, mark: string): string | undefined {
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, 'utf8');
  if (text.includes(mark)) return text;
  throw new InputError('kstest did not write this file, and will not replace it. Choose another folder.', { file });
}

function earlierJobFiles(folder: string): string[] {
  const summary = readOwn(join(folder, SUMMARY_FILE), '"generator": "kstest"') ?? '';
  return [...summary.matchAll(/^ *"(?:badge|results)": "(.*)",?$/gm)]
    .map(([, file = '']) => file)
    .filter((file) => JOB_FILE.test(file));
}

function renderSummary(jobs: readonly JobData[]): string {
  const entries = jobs.map(({ name, meta, error, counts, badgeFile, resultsFile }) => {
    const { timestamp, partial, shard, notes } = meta;
    return { job: name, timestamp, error, partial, shard, notes, ...counts, badge: badgeFile, results: resultsFile };
  });
  return `${JSON.stringify({ generator: 'kstest', format_version: 1, jobs: entries }, undefined, 2)}\n`;
}

function renderPage(data: SiteData, details: SiteDetails): string {
  const [script, style] = [pageScript(), STYLES.map(readAsset).join('')];
  const hash = (text: string): string => createHash('sha256').update(text).digest('base64');
  return fill('index.html.hbs', {
    title: data.title,
    script,
    style,
    scriptHash: hash(script),
    styleHash: hash(style),
    data: embeddedJson(data),
    details: embeddedJson(details),
  });
}

/** Returns the page's path. Of the files already in the folder, it removes only its own, for jobs that are gone. */
export function writeSite(folder: string, input: SiteInput): string {
  const runs = input.jobs.toSorted((left, right) => byCodeUnit(left.job, right.job));
  for (const { job } of runs) checkJobName(job);
  const page = join(folder, PAGE_FILE);
  readOwn(page, '<meta name="generator" content="kstest">');
  const earlier = new Set(earlierJobFiles(folder));

  const data = summarize({ ...input, jobs: runs });
  const files = new Map<string, string>();
  data.jobs.forEach((job, index) => {
    const results = runs[index]?.results;
    if (results) files.set(job.resultsFile, renderCiJson({ ...results, meta: { ...results.meta, job: job.name } }));
    files.set(job.badgeFile, renderBadge(job));
  });
  // Two runs that end together can leave a file of ours that the summary does not list.
  for (const file of files.keys()) {
    if (!earlier.has(file))
      readOwn(join(folder, file), file.endsWith('.svg') ? 'data-generator="kstest"' : '"$meta": {');
  }
  files.set(PAGE_FILE, renderPage(data, gatherDetails(runs, data.tests)));

  for (const file of earlier) if (!files.has(file)) rmSync(join(folder, file), { force: true });
  writeAtomically(join(folder, SUMMARY_FILE), renderSummary(data.jobs));
  for (const [file, content] of files) writeAtomically(join(folder, file), content);
  return page;
}
