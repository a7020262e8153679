/** Applies the view's filters: which columns and rows the matrix has. */
import { isFailure, type Status } from '../../aggregate/results/result.js';
import { looseName } from '../../support/names.js';
import type { JobData, Remark, Section, SiteData } from '../site-data.js';
import { groupBy, isNewFailure, isUnexpected, statusOf, urgencyOf } from './outcome.js';
import type { View } from './view.js';

export interface Column {
  title: string;
  subtitle: string;
  jobs: JobData[];
}

export interface Selection {
  section: Section;
  columns: Column[];
  /** Indexes of tests. */
  rows: number[];
  /** How many rows there would be with no filter on tests. */
  total: number;
}

const SECTIONS: readonly Section[] = ['parsing', 'serialization', 'compiler'];

function termsOf(filter: string): string[] {
  return filter.split(',').flatMap((term) => term.trim().toLowerCase() || []);
}

/** Finds the parts between stars in order, which unlike a regular expression cannot take long. */
function matches(name: string, term: string): boolean {
  const [first = '', ...parts] = term.split('*');
  const last = parts.pop();
  if (last === undefined) return name.includes(term);
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts) {
    position = name.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return name.slice(position).endsWith(last);
}

/** `expr_bits` finds `ExprBits`. */
export function testFilter(filter: string): (name: string) => boolean {
  const terms = termsOf(filter.replaceAll('_', ''));
  return (name) => terms.length === 0 || terms.some((term) => matches(looseName(name), term));
}

/** An exact name matches only itself. Otherwise `java` would always match `javascript` too. */
export function selectJobs(jobs: readonly JobData[], filter: string): JobData[] {
  const terms = termsOf(filter);
  const chosen = terms.flatMap((term) => {
    const named = jobs.filter((job) =>
      [job.name, job.target, job.language].some((name) => name.toLowerCase() === term),
    );
    return named.length > 0 ? named : jobs.filter((job) => matches(job.name.toLowerCase(), term));
  });
  return jobs.filter((job) => terms.length === 0 || chosen.includes(job));
}

const STATUS_FILTERS = new Map<string, (status: Status, remark: Remark | undefined) => boolean>([
  ['failing', isFailure],
  ['unexpected', isUnexpected],
  ['new', isNewFailure],
  ['known', (status, remark) => isFailure(status) && remark?.known !== undefined],
  ['changed', (_, remark) => remark?.change !== undefined],
  ['flaky', (_, remark) => remark?.flips !== undefined],
]);

function columnsOf(jobs: readonly JobData[], spread: boolean): Column[] {
  return groupBy(jobs, (job) => (spread ? job.name : job.language)).map(([language, members]) => {
    const [only] = members;
    if (!only || members.length > 1) return { title: language, subtitle: `${members.length} jobs`, jobs: members };
    return { title: only.target, subtitle: only.name.slice(only.target.length + 1), jobs: members };
  });
}

function selectIn(data: SiteData, view: View, section: Section, jobs: readonly JobData[]): Selection {
  const hasName = testFilter(view.test);
  const hasStatus = STATUS_FILTERS.get(view.status) ?? ((status: Status) => !view.status || status === view.status);
  const hasCause = (remark: Remark | undefined): boolean =>
    !view.cause || data.causes[remark?.cause ?? -1]?.title === view.cause;

  const rows: { test: number; urgency: number }[] = [];
  let total = 0;
  data.tests.forEach((name, test) => {
    let first: Status | undefined;
    let [wanted, mixed, urgency] = [false, false, 0];
    for (const job of jobs) {
      const status = statusOf(job, test);
      if (!status) continue;
      const remark = job.remarks[test];
      mixed ||= status !== (first ??= status);
      wanted ||= (view.status === 'mixed' || hasStatus(status, remark)) && hasCause(remark);
      urgency = Math.max(urgency, urgencyOf(status, remark));
    }
    if (first) total++;
    if (wanted && (mixed || view.status !== 'mixed') && hasName(name)) rows.push({ test, urgency });
  });
  if (view.order !== 'name') rows.sort((left, right) => right.urgency - left.urgency);
  const columns = columnsOf(jobs, view.columns === 'environment');
  return { section, columns, rows: rows.map(({ test }) => test), total };
}

/** One for each section in which the job filter leaves a job. */
export function select(data: SiteData, view: View): Selection[] {
  const jobs = selectJobs(data.jobs, view.job);
  return SECTIONS.flatMap((section) => {
    const members = jobs.filter((job) => job.section === section);
    return members.length > 0 ? [selectIn(data, view, section, members)] : [];
  });
}
