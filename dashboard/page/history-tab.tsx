/** What earlier runs add: when each test first broke, which tests flip, and the trend of each job. */
import type { JSX } from 'preact';
import { passRate } from '../pass-rate.js';
import { usePage } from './context.js';
import { groupBy, type Occurrence } from './outcome.js';
import { Capped, count, Run, TestList, Trend } from './parts.js';

export function HistoryTab({ occurrences }: { occurrences: readonly Occurrence[] }): JSX.Element {
  const { jobs } = usePage().data;
  const flaky = occurrences.filter(({ remark }) => remark.flips);
  const timeOf = ({ remark }: Occurrence): string => remark.firstBroke?.timestamp ?? '';
  const broken = occurrences.filter(timeOf).sort((left, right) => timeOf(right).localeCompare(timeOf(left)));
  // The jobs of one CI run finish at different times, and share their commit.
  const breaks = groupBy(
    broken,
    (occurrence) => occurrence.remark.firstBroke?.commit ?? timeOf(occurrence).slice(0, 16),
  );
  return (
    <div class="stack">
      <section class="box">
        <h3>When tests first broke</h3>
        {breaks.length === 0 && <p class="quiet">No test that fails now has passed in an earlier run.</p>}
        <Capped class="breaks" items={breaks} first={10}>
          {([key, members]) => {
            const mark = members.at(-1)?.remark.firstBroke;
            return (
              <li key={key}>
                <h4>{mark && <Run mark={mark} />}</h4>
                <TestList occurrences={members} first={3} />
              </li>
            );
          }}
        </Capped>
      </section>
      <section class="box">
        <h3>Flaky tests</h3>
        <p class="quiet">
          {flaky.length > 0 ? 'These' : 'No test'} went from passing to failing, or back, while the format, test, data
          and tools stayed the same.
        </p>
        <TestList occurrences={flaky} first={10} />
      </section>
      <section class="box">
        <h3>Pass rate over time</h3>
        <ul class="trends">
          {jobs.map(({ name, trend }) => {
            const rates = [trend[0], trend.at(-1)].map((run) => (run?.total ? passRate(run) : 'did not run'));
            return (
              <li key={name}>
                <b>{name}</b>
                <Trend runs={trend} />
                <span class="quiet">
                  {count(trend.length, 'run')}
                  {trend.length > 1 && `: ${rates.join(' → ')}`}
                </span>
              </li>
            );
          })}
        </ul>
      </section>
    </div>
  );
}
