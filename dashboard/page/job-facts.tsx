/** Where a job's verdicts came from, and how to get them again. */
import { Fragment, type JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { rerunCommand } from '../../aggregate/results/rerun-command.js';
import type { JobData } from '../site-data.js';
import { Age, fileUrl, OutsideLink } from './parts.js';

export function Rerun({ job, test }: { job: JobData; test?: string }): JSX.Element {
  const command = rerunCommand(job.meta, job.name, test);
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState('');
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(command);
      setCopied(command);
    } catch {
      // A page served over plain HTTP has no clipboard. The reader can copy a selection.
      if (code.current) getSelection()?.selectAllChildren(code.current);
    }
  };
  return (
    <div class="command">
      <code ref={code}>{command}</code>
      <button onClick={copy}>{copied === command ? 'Copied' : 'Copy'}</button>
    </div>
  );
}

export function JobFacts({ job }: { job: JobData }): JSX.Element {
  const { tools, notes, ci, timestamp } = job.meta;
  return (
    <>
      {notes?.map((note) => (
        <p key={note} class="notice">
          {note}
        </p>
      ))}
      <dl class="facts">
        {Object.entries(tools ?? {}).map(([role, version]) => (
          <Fragment key={role}>
            <dt>{role}</dt>
            <dd>{version}</dd>
          </Fragment>
        ))}
        <dt>ran</dt>
        <dd>
          <Age timestamp={timestamp} />
          {ci?.commit && `, at commit ${ci.commit.slice(0, 8)}`}
        </dd>
        {ci?.url && (
          <>
            <dt>CI job</dt>
            <dd>
              <OutsideLink
                url={ci.url}
              >{`${ci.ci ?? 'CI'} run ${ci.run_number ?? ci.job_id ?? ci.run_id ?? ''}`}</OutsideLink>
            </dd>
          </>
        )}
        <dt>data</dt>
        <dd>
          <a href={fileUrl(job.resultsFile)}>{job.resultsFile}</a>
        </dd>
      </dl>
    </>
  );
}
