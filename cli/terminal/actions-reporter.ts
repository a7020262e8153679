/** Shows a run on GitHub Actions: a folded log for each job, an annotation for each fault, and a step summary. */
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { CHANGE_KINDS } from '../../aggregate/compare/comparison.js';
import { renderComparisonMarkdown } from '../../aggregate/compare/render.js';
import { unexpectedVerdicts } from '../../aggregate/known-failures/known-failures.js';
import { codeBlock, htmlCode } from '../../aggregate/results/markdown.js';
import { clip, oneLine, visible } from '../../aggregate/results/printable.js';
import type { Verdict } from '../../aggregate/results/result.js';
import { tally } from '../../aggregate/results/tally.js';
import type { JobSummary, RunSummary } from '../../ci/pipeline/events.js';
import { failureLines } from './failure-text.js';
import { plainReporter } from './plain-reporter.js';
import type { Reporter } from './reporter.js';
import { explainUnexpected, jobTable, unexpectedTable } from '../../ci/actions/summary.js';
import { addToSummary, guardOutput, sendCommand } from '../../ci/actions/workflow-commands.js';

/** GitHub shows no more errors than this for one step. */
const MAX_ANNOTATIONS = 10;
const MAX_MESSAGE_LENGTH = 2000;
const MAX_EXPLAINED = 20;

interface Annotation {
  message: string;
  properties: { title: string; file?: string; line?: string };
}

/** Where to put the annotation. Generated code is not in the repository, so a failure there is shown on the test's file. */
function placeOf(
  root: string,
  { details }: JobSummary,
  test: string,
  { failure }: Verdict,
): { file?: string; line?: string } {
  const { kst, ksy } = details.tests[test] ?? {};
  const isInSuite = Object.hasOwn(details.sources, failure?.file_name ?? '');
  const source = (isInSuite ? failure?.file_name : undefined) ?? kst ?? ksy;
  if (source === undefined) return {};
  const file = relative(process.env.GITHUB_WORKSPACE ?? '.', resolve(root, source)).replaceAll(sep, '/');
  if (file.startsWith('../') || isAbsolute(file)) return {};
  return { file, line: (isInSuite && failure?.line_num) || '1' };
}

/** With a baseline, only what fails the run is marked. */
function annotationsOf({ root, jobs, comparison }: RunSummary): Annotation[] {
  const changes = CHANGE_KINDS.flatMap((kind) => comparison?.[kind] ?? []);
  const regressed = new Set(changes.filter(({ regression }) => regression).map(({ job, test }) => `${job}\n${test}`));
  return jobs.flatMap((summary): Annotation[] => {
    const { job, results } = summary;
    if (results.meta.error !== undefined)
      return [{ message: results.meta.error, properties: { title: `${job} cannot run` } }];
    const failsTheRun = ([test, { reason }]: [string, Verdict]): boolean =>
      !comparison || reason === 'invalid_test' || regressed.has(`${job}\n${test}`);
    return unexpectedVerdicts(results.verdicts)
      .filter(failsTheRun)
      .map(([test, verdict]) => ({
        message: verdict.failure ? failureLines(job, verdict).join('\n') : explainUnexpected(verdict),
        properties: { title: `${oneLine(test)} on ${job}`, ...placeOf(root, summary, test, verdict) },
      }));
  });
}

/** A table cell holds one line, so each of the first failures also gets a folded block with its whole explanation. */
function explanations(jobs: readonly JobSummary[]): string[] {
  const failures = jobs.flatMap(({ job, results }) =>
    unexpectedVerdicts(results.verdicts).flatMap(([test, verdict]) =>
      verdict.failure ? [{ job, test, verdict }] : [],
    ),
  );
  return failures.slice(0, MAX_EXPLAINED).map(({ job, test, verdict }) => {
    const title = htmlCode(`${test} on ${job}`);
    return `<details><summary>${title}</summary>\n\n${codeBlock(failureLines(job, verdict))}\n\n</details>`;
  });
}

function annotateAndSummarize(summary: RunSummary): void {
  for (const { message, properties } of annotationsOf(summary).slice(0, MAX_ANNOTATIONS)) {
    sendCommand('error', visible(clip(message, MAX_MESSAGE_LENGTH)), properties);
  }
  const { jobs, comparison } = summary;
  addToSummary([
    jobTable(jobs),
    ...(comparison ? [renderComparisonMarkdown(comparison)] : []),
    ...unexpectedTable(jobs),
    ...explanations(jobs),
  ]);
}

/** `action.yml` sets `KSTEST_BASELINE_RUN` for the run that only gives it a baseline, whose failures must not be reported. */
export function actionsReporter(): Reporter {
  guardOutput();
  const plain = plainReporter();
  return {
    onEvent(event) {
      if (event.kind !== 'job-finished') plain.onEvent(event);
      else {
        const { job, results } = event.summary;
        sendCommand('group', `${job}: ${results.meta.error === undefined ? tally(results.verdicts) : 'could not run'}`);
        plain.onEvent(event);
        sendCommand('endgroup');
      }
      if (event.kind === 'run-finished' && !process.env.KSTEST_BASELINE_RUN) annotateAndSummarize(event.summary);
    },
  };
}
