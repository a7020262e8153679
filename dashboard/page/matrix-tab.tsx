/** The matrix with its filters, sections and legend. */
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { STATUSES } from '../../aggregate/results/result.js';
import type { Section } from '../site-data.js';
import { Link, usePage } from './context.js';
import { Filters } from './filters.js';
import { Grid } from './grid.js';
import { STATUS_NAMES, STATUS_SIGNS } from './outcome.js';
import { count, Mark, number } from './parts.js';
import { select } from './selection.js';

const SECTION_NAMES: Record<Section, string> = {
  parsing: 'Parsing',
  serialization: 'Serialization',
  compiler: 'Compiler',
};

const LEGEND: readonly [Parameters<typeof Mark>[0]['outcome'], string][] = [
  ...STATUSES.map((kind): (typeof LEGEND)[number] => [
    { kind, sign: STATUS_SIGNS[kind], known: false },
    STATUS_NAMES[kind],
  ]),
  [{ kind: 'failed', sign: STATUS_SIGNS.failed, known: true, flag: 'known' }, 'known failure'],
  [{ kind: 'passed', sign: STATUS_SIGNS.passed, known: false, flag: 'listed' }, 'known failure that passed'],
  [{ kind: 'mixed', sign: '1/2', known: false }, 'passed in 1 of 2 jobs'],
  [{ kind: 'dead', sign: '?', known: false }, 'job did not run'],
  [{ kind: 'absent', sign: '', known: false }, 'not in this job'],
];

export function MatrixTab(): JSX.Element {
  const { data, view } = usePage();
  const selections = useMemo(
    () => select(data, view),
    [data, view.test, view.job, view.status, view.cause, view.columns, view.order],
  );
  const selection =
    selections.find(({ section }) => section === view.section) ??
    selections.find(({ rows }) => rows.length > 0) ??
    selections[0];
  return (
    <>
      <Filters matrix />
      {view.cause && (
        <p class="notice">
          Only tests that fail with <code>{view.cause}</code>
        </p>
      )}
      <div class="above-grid wrap">
        {selections.length > 1 && (
          <nav class="segments" aria-label="Kind of test">
            {selections.map(({ section, rows }) => (
              <Link key={section} to={{ section }} current={section === selection?.section}>
                {SECTION_NAMES[section]} <span class="quiet">{number(rows.length)}</span>
              </Link>
            ))}
          </nav>
        )}
        <span class="quiet" role="status">
          {selection ? `${number(selection.rows.length)} of ${count(selection.total, 'test')}` : 'No jobs'}
        </span>
      </div>
      {selection && selection.rows.length > 0 ? (
        <Grid selection={selection} />
      ) : (
        <p class="empty box">
          {selection?.total === 0 ? 'These jobs gave no verdict.' : 'Nothing matches these filters.'}
        </p>
      )}
      <ul class="legend wrap quiet" aria-label="Legend">
        {LEGEND.map(([outcome, text]) => (
          <li key={text}>
            <Mark outcome={outcome} /> {text}
          </li>
        ))}
      </ul>
    </>
  );
}
