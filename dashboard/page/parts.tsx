/** Small pieces that several views show. */
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RunMark, RunSummary } from '../../aggregate/history/history.js';
import { hasBundledRuntime, partOf, passRate } from '../pass-rate.js';
import type { JobData } from '../site-data.js';
import { Link, usePage } from './context.js';
import { groupBy, type Outcome, outcomeOf, type Occurrence } from './outcome.js';

export function number(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(value: number, noun: string): string {
  return `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
}

const UNITS = [
  ['y', 365 * 86400],
  ['d', 86400],
  ['h', 3600],
  ['min', 60],
] as const;
const STALE_SECONDS = 7 * 86400;

export function Age({ timestamp }: { timestamp: string }): JSX.Element {
  const seconds = (Date.now() - Date.parse(timestamp)) / 1000;
  const unit = UNITS.find(([, size]) => seconds >= size);
  const text = unit ? `${Math.floor(seconds / unit[1])} ${unit[0]} ago` : 'just now';
  return (
    <time class={seconds > STALE_SECONDS ? 'stale' : undefined} dateTime={timestamp} title={timestamp}>
      {Number.isNaN(seconds) ? 'age unknown' : text}
    </time>
  );
}

/** Results can come from anywhere, so only a web address becomes a link. */
export function OutsideLink({ url, children }: { url?: string; children: ComponentChildren }): JSX.Element {
  return url && /^https?:\/\//i.test(url) ? (
    <a href={url} rel="noreferrer">
      {children}
    </a>
  ) : (
    <>{children}</>
  );
}

export function Run({ mark }: { mark: RunMark }): JSX.Element {
  return (
    <OutsideLink url={mark.url}>
      {mark.timestamp.replace('T', ' ').replace(/:\d\d(\.\d+)?Z$/, ' UTC')}
      {mark.commit && ` (${mark.commit.slice(0, 8)})`}
    </OutsideLink>
  );
}

export function fileUrl(file: string): string {
  return file.split('/').map(encodeURIComponent).join('/');
}

export function Mark({ outcome }: { outcome: Pick<Outcome, 'kind' | 'sign' | 'known' | 'flag'> }): JSX.Element {
  return (
    <span class={`mark ${outcome.kind}${outcome.known ? ' known' : ''} ${outcome.flag ?? ''}`} aria-hidden="true">
      {outcome.sign}
      {outcome.flag && <small> {outcome.flag}</small>}
    </span>
  );
}

/** The warnings that go with a job's numbers, such as that it ran only some tests. */
export function Caveats({ job }: { job: JobData }): JSX.Element {
  const bundled = hasBundledRuntime(job);
  const notes = job.meta.notes?.join('\n');
  return (
    <>
      {partOf(job) && <span class="tag">{partOf(job)}</span>}
      {(bundled || notes) && (
        <span class="tag" title={notes}>
          {bundled ? 'bundled runtime' : 'has notes'}
        </span>
      )}
    </>
  );
}

export function JobChip({ job, test, current }: { job: JobData; test: number; current?: boolean }): JSX.Element {
  const { data } = usePage();
  const outcome = outcomeOf([job], test);
  return (
    <Link class="chip" to={{ open: data.tests[test], in: job.name }} title={outcome.label} current={current}>
      <Mark outcome={{ ...outcome, flag: undefined }} />
      {job.name}
      <span class="unseen">: {outcome.label}</span>
    </Link>
  );
}

interface CappedProps<Item> {
  items: readonly Item[];
  first: number;
  class?: string;
  children(item: Item): JSX.Element;
}

const MORE_AT_ONCE = 200;

/** A list that starts short. `children` gives each `<li>`. */
export function Capped<Item>({ items, first, children, ...rest }: CappedProps<Item>): JSX.Element {
  const [more, setMore] = useState(0);
  // A button takes as much room as the one item that it would hide.
  const shown = items.length === first + more + 1 ? items.length : first + more;
  return (
    <ul {...rest}>
      {items.slice(0, shown).map((item) => children(item))}
      {items.length > shown && (
        <li class="more">
          <button onClick={() => setMore(more + MORE_AT_ONCE)}>{number(items.length - shown)} more</button>
        </li>
      )}
    </ul>
  );
}

/** A line for each test, with the jobs in which it occurs. */
export function TestList({ occurrences, first }: { occurrences: readonly Occurrence[]; first: number }): JSX.Element {
  const { data } = usePage();
  const tests = groupBy(occurrences, ({ test }) => test).sort(
    ([a, left], [b, right]) => right.length - left.length || a - b,
  );
  return (
    <Capped class="tests" items={tests} first={first}>
      {([test, members]) => (
        <li key={test}>
          <span class="name">{data.tests[test]}</span>
          <Capped class="chips" items={members} first={4}>
            {({ job }) => (
              <li key={job.name}>
                <JobChip job={job} test={test} />
              </li>
            )}
          </Capped>
        </li>
      )}
    </Capped>
  );
}

/** The pass rate of each run. A run that died is a gap with a bar. */
export function Trend({ runs }: { runs: readonly RunSummary[] }): JSX.Element | null {
  const living = runs.filter((run) => run.total > 0);
  const [first, last] = [living[0], living.at(-1)];
  if (living.length < 2 || !first || !last) return null;
  const rates = living.map((run) => run.passed / run.total);
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  // Without a minimum range, a change of one test in thousands would look like a steep drop.
  const range = Math.max(high - low, 0.02);
  const x = (index: number): number => 1 + (98 * index) / (runs.length - 1);
  const line = runs.map((run, index) => {
    if (run.total === 0) return '';
    const point = `${x(index).toFixed(1)} ${(12 + (18 * ((low + high) / 2 - run.passed / run.total)) / range).toFixed(1)}`;
    return runs[index - 1]?.total ? `L${point}` : `M${point}h0`;
  });
  const deaths = runs.flatMap((run, index) => (run.total === 0 ? [`M${x(index).toFixed(1)} 3v18`] : []));
  const label = `From ${passRate(first)} to ${passRate(last)} over ${runs.length} runs, ${deaths.length} of which died`;
  return (
    <svg class="trend" viewBox="0 0 100 24" preserveAspectRatio="none" role="img" aria-label={label}>
      <title>{label}</title>
      <path d={line.join('')} />
      {deaths.length > 0 && <path class="deaths" d={deaths.join('')} />}
    </svg>
  );
}
