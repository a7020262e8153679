/** Failures grouped by their common cause. */
import type { JSX } from 'preact';
import { Link, usePage } from './context.js';
import { Filters } from './filters.js';
import { groupBy, isNewFailure, type Occurrence } from './outcome.js';
import { Capped, count, TestList } from './parts.js';
import { selectJobs, testFilter } from './selection.js';

export function CausesTab({ occurrences }: { occurrences: readonly Occurrence[] }): JSX.Element {
  const { data, view } = usePage();
  const [jobs, hasName] = [new Set(selectJobs(data.jobs, view.job)), testFilter(view.test)];
  const failures = occurrences.filter(
    ({ job, test, remark }) => remark.cause !== undefined && jobs.has(job) && hasName(data.tests[test] ?? ''),
  );
  const groups = groupBy(failures, ({ remark }) => remark.cause ?? 0).sort(([left], [right]) => left - right);
  return (
    <>
      <Filters />
      {groups.length === 0 && <p class="empty box">No failure{(view.test || view.job) && ' matches these filters'}.</p>}
      <Capped class="causes" items={groups} first={30}>
        {([index, members]) => {
          const cause = data.causes[index];
          const distinct = (key: 'test' | 'job'): number => new Set(members.map((member) => member[key])).size;
          return (
            <li key={index} class={`box cause${cause?.known ? ' known' : ''}`}>
              <h3>{cause?.title}</h3>
              <p class="wrap quiet">
                {members.some(({ status, remark }) => isNewFailure(status, remark)) && (
                  <span class="tag alarm">new</span>
                )}
                {cause?.known && <span class="tag">known</span>}
                {cause?.reason && <span class="tag">{cause.reason.replaceAll('_', ' ')}</span>}
                <span>
                  {count(distinct('test'), 'test')} in {count(distinct('job'), 'job')}
                </span>
                <Link to={{ tab: '', section: '', status: '', cause: cause?.title }}>Show in the matrix</Link>
              </p>
              <TestList occurrences={members} first={3} />
            </li>
          );
        }}
      </Capped>
    </>
  );
}
