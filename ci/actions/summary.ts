/** The Markdown of a step summary. */
import type { NamedResults } from '../../aggregate/results/job-names.js';
import { unexpectedVerdicts } from '../../aggregate/known-failures/known-failures.js';
import { codeCell, table } from '../../aggregate/results/markdown.js';
import { isFailure, type Verdict } from '../../aggregate/results/result.js';

const MAX_ROWS = 50;

function jobRow({ job, results: { meta, verdicts } }: NamedResults): (string | number)[] {
  const name = codeCell(meta.shard && meta.shard.count > 1 ? `${job} ${meta.shard.index}/${meta.shard.count}` : job);
  if (meta.error !== undefined) return [name, '', '', '', '', `❌ did not run: ${codeCell(meta.error)}`];
  const count = (holds: (verdict: Verdict) => boolean): number => [...verdicts.values()].filter(holds).length;
  const unexpected = unexpectedVerdicts(verdicts).length;
  const outcome = unexpected === 0 ? '✅ as expected' : `❌ ${unexpected} unexpected`;
  return [
    name,
    `${count(({ status }) => status === 'passed')} / ${verdicts.size}`,
    count(({ status, known }) => isFailure(status) && known === undefined),
    count(({ status, known }) => isFailure(status) && known !== undefined),
    count(({ status }) => status === 'skipped'),
    [outcome, ...(meta.notes ?? []).map(codeCell)].join('<br>'),
  ];
}

export function jobTable(jobs: readonly NamedResults[]): string {
  return table(['Job', 'Passed', 'Failed', 'Known failures', 'Skipped', 'Result'], jobs.map(jobRow));
}

export function explainUnexpected({ status, known, failure }: Verdict): string {
  if (status === 'passed') return `It passes, but is listed in known-failures.yaml: ${known}`;
  return failure?.message ?? status;
}

/** Markdown blocks. There are none if every verdict is as expected. */
export function unexpectedTable(jobs: readonly NamedResults[]): string[] {
  const all = jobs.flatMap(({ job, results }) =>
    unexpectedVerdicts(results.verdicts).map((each) => [job, ...each] as const),
  );
  if (all.length === 0) return [];
  const rows = all
    .slice(0, MAX_ROWS)
    .map(([job, test, verdict]) => [
      codeCell(job),
      codeCell(test),
      verdict.status,
      codeCell(explainUnexpected(verdict)),
    ]);
  const more = all.length > MAX_ROWS ? [`And ${all.length - MAX_ROWS} more.`] : [];
  return [`#### Unexpected (${all.length})`, table(['Job', 'Test', 'Status', 'Message'], rows), ...more];
}
