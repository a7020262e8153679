/** The top of the page: the verdict in a sentence, the pass rate of each job, and what changed. */
import type { JSX } from 'preact';
import { type Health, healthOf, partOf, passRate } from '../pass-rate.js';
import type { Counts, JobData } from '../site-data.js';
import { Link, usePage } from './context.js';
import { isNewFailure, type Occurrence } from './outcome.js';
import { Age, Capped, Caveats, count, number, TestList, Trend } from './parts.js';
import { NO_FILTERS } from './view.js';

/** With its gap, as in `overview.css`. */
const CARD_WIDTH = 188;
const CARD_ROWS = 3;
const WORST_FIRST: readonly Health[] = ['dead', 'failing', 'imperfect', 'passing'];
const SIGNS: Record<Health, string> = { dead: '?', failing: '✕', imperfect: '✓', passing: '✓' };

export function Headline(): JSX.Element {
  const { jobs, tests, causes } = usePage().data;
  const sum = (key: keyof Counts): number => jobs.reduce((total, job) => total + job.counts[key], 0);
  const dead = jobs.filter((job) => job.error !== undefined).length;
  const partial = jobs.filter(partOf).length;
  const unexpectedCauses = causes.filter(({ known }) => !known).length;
  const troubles = [
    jobs.length === 0 && 'There are no results',
    sum('failed') > 0 &&
      `${count(sum('failed'), sum('known') > 0 ? 'unexpected failure' : 'failure')} from ${count(unexpectedCauses, 'cause')}`,
    dead > 0 && `${count(dead, 'job')} did not run`,
    sum('unexpectedPasses') > 0 && `${count(sum('unexpectedPasses'), 'known failure')} passed`,
  ].filter(Boolean);
  const fine = sum('passed') === sum('total') ? 'Every test passed' : 'No unexpected failure';
  const facts = [
    `${number(sum('passed'))} of ${count(sum('total'), 'verdict')} passed`,
    sum('known') > 0 && count(sum('known'), 'known failure'),
    sum('skipped') > 0 && `${number(sum('skipped'))} skipped`,
    `${count(tests.length, 'test')} in ${count(jobs.length, 'job')}`,
    partial > 0 && `${count(partial, 'job')} ran only some tests`,
  ].filter(Boolean);
  return (
    <div class={`headline ${troubles.length > 0 ? 'failing' : 'passing'}`}>
      <span class="sign" aria-hidden="true">
        {troubles.length > 0 ? '✕' : '✓'}
      </span>
      <div>
        <h2>{troubles.join(', ') || fine}</h2>
        <p>{facts.join(' · ')}</p>
      </div>
    </div>
  );
}

function JobCard({ job }: { job: JobData }): JSX.Element {
  const { counts } = job;
  const health = healthOf(job);
  const shares = (['passed', 'known', 'skipped', 'failed'] as const).filter((key) => counts[key] > 0);
  const rest = shares.flatMap((key) => (key === 'passed' ? [] : [`${number(counts[key])} ${key}`]));
  if (counts.unexpectedPasses > 0) rest.push(`${number(counts.unexpectedPasses)} passed unexpectedly`);
  const to = {
    ...NO_FILTERS,
    tab: health === 'dead' ? 'jobs' : '',
    section: '',
    job: job.name,
    columns: 'environment',
  };
  return (
    <Link class={`card ${health}`} to={to} title={job.error ?? job.name} reveal>
      <span class="line">
        <b>
          {job.target}
          <wbr />
          {job.name.slice(job.target.length)}
        </b>
        <span class="sign" aria-hidden="true">
          {SIGNS[health]}
        </span>
      </span>
      <span class="line">
        <span class="rate">{health === 'dead' ? 'Did not run' : passRate(counts)}</span>
        <Trend runs={job.trend} />
      </span>
      <span class="bar" aria-hidden="true">
        {shares.map((key) => (
          <i key={key} class={key} style={{ flexGrow: counts[key] }} />
        ))}
      </span>
      <span class="line quiet">
        <span class="name">{job.error ?? `${number(counts.passed)} of ${number(counts.total)} passed`}</span>
      </span>
      <span class="quiet wrap">
        {rest.length > 0 && <span>{rest.join(', ')}</span>}
        <Caveats job={job} />
        <Age timestamp={job.meta.timestamp} />
      </span>
    </Link>
  );
}

export function JobCards(): JSX.Element {
  const rank = (job: JobData): number => WORST_FIRST.indexOf(healthOf(job));
  const perRow = Math.max(2, Math.floor((Math.min(innerWidth, 1800) - 40) / CARD_WIDTH));
  const jobs = usePage().data.jobs.toSorted((left, right) => rank(left) - rank(right));
  return (
    <section aria-label="Pass rate of each job">
      <Capped class="cards" items={jobs} first={CARD_ROWS * perRow - 1}>
        {(job) => (
          <li key={job.name}>
            <JobCard job={job} />
          </li>
        )}
      </Capped>
    </section>
  );
}

export function Changes({ occurrences }: { occurrences: readonly Occurrence[] }): JSX.Element | null {
  const { jobs } = usePage().data;
  const references = [...new Set(jobs.flatMap((job) => job.comparedWith ?? []))];
  if (references.length === 0) return null;
  const broken = occurrences.filter(({ status, remark }) => isNewFailure(status, remark));
  const withChange = (change: string): Occurrence[] =>
    occurrences.filter(({ status, remark }) => remark.change === change && !isNewFailure(status, remark));
  const lists = { 'Newly failing': broken, Fixed: withChange('fixed'), 'Changed otherwise': withChange('changed') };
  const shown = Object.entries(lists).filter(([, members]) => members.length > 0);
  const added = new Set(withChange('added').map(({ test }) => test)).size;
  const removed = [...new Set(jobs.flatMap((job) => job.removed))];
  const uncompared = jobs.filter((job) => !job.comparedWith || job.error !== undefined).length;
  const facts = [
    shown.length === 0 && 'No verdict changed',
    added > 0 && `${count(added, 'test')} added`,
    removed.length > 0 &&
      `${count(removed.length, 'test')} removed (${removed.slice(0, 3).join(', ')}${removed.length > 3 ? ', …' : ''})`,
    uncompared > 0 && `${count(uncompared, 'job')} not compared`,
  ].filter(Boolean);
  return (
    <section class="changes box" aria-labelledby="changes">
      <div class="wrap">
        <h2 id="changes">Since the {references.join(' or the ')}</h2>
        <span class="quiet">{facts.join(' · ')}</span>
      </div>
      {shown.length > 0 && (
        <div class="lists">
          {shown.map(([title, members]) => (
            <div key={title}>
              <h3>
                {title} <span class="tag">{number(members.length)}</span>
              </h3>
              <TestList occurrences={members} first={3} />
            </div>
          ))}
        </div>
      )}
    </section>
  );
}
