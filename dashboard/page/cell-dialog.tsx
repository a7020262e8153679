/** All that is known of one test in one job. */
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { visible } from '../../aggregate/results/printable.js';
import { pinRemark } from '../../aggregate/results/remarks.js';
import type { JobData, Remark, SiteDetails } from '../site-data.js';
import { Link, usePage } from './context.js';
import { FailingCases, FailureText, Text } from './failure.js';
import { JobFacts, Rerun } from './job-facts.js';
import { outcomeOf, STATUS_NAMES, statusOf, urgencyOf } from './outcome.js';
import { Capped, count, JobChip, Mark, Run } from './parts.js';
import { Source } from './source.js';
import { NO_FILTERS } from './view.js';

let parsedDetails: SiteDetails | undefined;

/** The details follow the script in the document, so that the matrix shows while they still load. */
function useDetails(): SiteDetails | undefined {
  const [loaded, setLoaded] = useState(document.readyState !== 'loading');
  useLayoutEffect(() => document.addEventListener('DOMContentLoaded', () => setLoaded(true), { once: true }), []);
  if (loaded) parsedDetails ??= JSON.parse(document.getElementById('details')?.textContent ?? '') as SiteDetails;
  return parsedDetails;
}

function Remarks({ job, remark }: { job: JobData; remark: Remark }): JSX.Element {
  const { data } = usePage();
  const cause = data.causes[remark.cause ?? -1];
  const alike = data.jobs.flatMap((each) =>
    Object.values(each.remarks).filter((other) => other.cause === remark.cause),
  );
  return (
    <>
      {remark.known !== undefined && <p class="notice">Listed as a known failure: {remark.known}</p>}
      {remark.pinned !== undefined && <p class="notice">{visible(pinRemark(remark.pinned))}</p>}
      <ul class="remarks">
        {remark.brokenCases && (
          <li>
            Cases that did not fail in the {job.comparedWith}: {visible(remark.brokenCases.join(', '))}.
          </li>
        )}
        {remark.change === 'added' && <li>Not in the {job.comparedWith}.</li>}
        {remark.before && (
          <li>
            In the {job.comparedWith}: {STATUS_NAMES[remark.before]}.
          </li>
        )}
        {remark.firstBroke && (
          <li>
            First broke on <Run mark={remark.firstBroke} />.
          </li>
        )}
        {remark.flips && <li>Flaky: it flipped {count(remark.flips, 'time')} on unchanged inputs.</li>}
        {cause && alike.length > 1 && (
          <li>
            <Link to={{ ...NO_FILTERS, tab: '', open: '', in: '', cause: cause.title }}>
              {count(alike.length - 1, 'other failure')} with the same cause
            </Link>
          </li>
        )}
      </ul>
    </>
  );
}

function Verdict({ job, test }: { job: JobData; test: number }): JSX.Element {
  const { data } = usePage();
  const details = useDetails();
  const ofJob = details?.jobs[data.jobs.indexOf(job)];
  const verdict = ofJob?.verdicts[test];
  const failure = details?.failures[verdict?.failure ?? -1];
  const sources = details?.sourceLists[ofJob?.sourceList ?? -1]?.[test]?.flatMap(
    (index) => details.sources[index] ?? [],
  );
  const outcome = outcomeOf([job], test);
  const remark = job.remarks[test];
  return (
    <>
      <p class="verdict wrap">
        <Mark outcome={outcome} />
        <b>
          {job.name}: {outcome.label}
        </b>
        {verdict?.reason && <span class="tag">{verdict.reason.replaceAll('_', ' ')}</span>}
        {verdict && verdict.elapsed >= 0.1 && <span class="quiet">{verdict.elapsed.toFixed(1)} s</span>}
      </p>
      {remark && <Remarks job={job} remark={remark} />}
      <Text title="Why the job did not run" text={job.error} />
      {failure && <FailureText job={job.name} failure={failure} />}
      {verdict?.cases && <FailingCases cases={verdict.cases} />}
      <section>
        <h3>Run it again</h3>
        <Rerun job={job} test={data.tests[test]} />
      </section>
      {sources?.map(({ path, text }) => (
        <Source
          key={path}
          path={path}
          text={text}
          line={path === failure?.file_name ? Number(failure.line_num) : undefined}
        />
      ))}
      <Text title="Stack" text={failure?.trace} />
      <Text title="Log" text={failure?.log} />
      <section>
        <h3>Tools</h3>
        <JobFacts job={job} />
      </section>
    </>
  );
}

export function CellDialog(): JSX.Element {
  const { data, view, go } = usePage();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const test = data.tests.indexOf(view.open);
  const having = test < 0 ? [] : data.jobs.filter((each) => statusOf(each, test));
  const job = test < 0 ? undefined : (data.jobs.find(({ name }) => name === view.in) ?? outcomeOf(having, test).worst);
  const urgency = (each: JobData): number => urgencyOf(statusOf(each, test) ?? 'failed', each.remarks[test]);
  const peers = data.jobs
    .filter((each) => having.includes(each) || (each.error !== undefined && each.section === job?.section))
    .sort((left, right) => urgency(right) - urgency(left));
  return (
    <dialog
      ref={dialog}
      aria-labelledby="opened"
      onClose={() => go({ open: '', in: '' })}
      onMouseDown={(event) => event.target === dialog.current && dialog.current?.close()}
    >
      <div class="sheet">
        <div class="line top">
          <h2 id="opened">{view.open}</h2>
          <button onClick={() => dialog.current?.close()}>Close</button>
        </div>
        <nav aria-label="This test in each job" hidden={peers.length < 2}>
          <Capped class="chips" items={peers} first={innerWidth < 700 ? 5 : 16}>
            {(peer) => (
              <li key={peer.name}>
                <JobChip job={peer} test={test} current={peer === job} />
              </li>
            )}
          </Capped>
        </nav>
        {job ? <Verdict job={job} test={test} /> : <p class="empty">These results have no test of this name.</p>}
      </div>
    </dialog>
  );
}
