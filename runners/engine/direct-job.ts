/** Runs a column that judges by itself, and sees that each of its planned tests ends with a verdict. */
import { failedVerdict } from '../../aggregate/results/result.js';
import { JobError } from '../../support/errors.js';
import { openCompiler } from '../compiler/open-compiler.js';
import type { Host } from '../host/host.js';
import type { DirectTarget } from '../target.js';
import { Attempts } from './attempts.js';
import type { JobRecord, JobRequest } from './job.js';
import { selectForJob } from './selection.js';
import { tidy } from './tidy.js';
import { checkDiskSpace } from './workspace.js';

export async function runDirectJob(
  request: JobRequest,
  target: DirectTarget,
  host: Host,
  record: JobRecord,
): Promise<void> {
  const { suite, observer } = request;
  const { versions, notes = [] } = await target.detect(host);
  Object.assign(record.tools, versions);
  record.notes.push(...notes);
  const planned = target.plan(suite).map((name) => ({ name }));
  const selected = selectForJob(planned, request.selection).map(({ name }) => name);
  observer.planned(selected.length);
  if (selected.length === 0) return;

  observer.stage('run');
  const attempts = new Attempts(request.folder);
  const workspace = attempts.newFolder('work', 'main');
  const reported = await target.judge({
    suite,
    selected,
    host,
    workspace,
    reportFolder: attempts.newFolder('reports'),
    compilerChoice: request.compiler,
    note: (text) => record.notes.push(text),
    async compiler(options) {
      const compiler = await openCompiler(request.compiler, options, host);
      record.tools.compiler ??= compiler.version;
      return compiler;
    },
  });
  checkDiskSpace(workspace);
  if (reported.size === 0) throw new JobError('it reported no test');

  const isWhole = selected.length === planned.length;
  const lost = failedVerdict('failed', 'not_run', { message: 'the test was planned, and never reported' });
  const tests = new Map(suite.tests.map((test) => [test.name, test]));
  for (const name of new Set([...selected, ...(isWhole ? reported.keys() : [])])) {
    const verdict = tidy(reported.get(name) ?? lost, workspace, request);
    record.verdicts.set(name, verdict);
    record.origins[name] = { kst: tests.get(name)?.file, ksy: suite.formats.get(tests.get(name)?.format ?? '')?.file };
    observer.verdict(name, verdict, false);
  }
}
