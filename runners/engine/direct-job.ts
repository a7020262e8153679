/** Runs a target that produces its own verdicts, and makes sure that each planned test has one. */
import { addVerdict, failedVerdict, OUTSIDE_TESTS } from '../../aggregate/results/result.js';
import { JobError } from '../../support/errors.js';
import { openCompiler } from '../compiler/open-compiler.js';
import type { Host } from '../host/host.js';
import type { DirectTarget } from '../target.js';
import { Attempts } from './attempts.js';
import type { JobRecord, JobRequest, Selection } from './job.js';
import { select, selectForJob } from './selection.js';
import { tidy } from './tidy.js';
import { checkDiskSpace } from './workspace.js';

/**
 * Which of the reported tests that are in no plan get a verdict. Each shard keeps all that it saw, since the command
 * may have run other ones for another shard. A failure outside any test is always kept.
 */
function selectUnplanned(names: readonly string[], { filters, only }: Selection, hasPlan: boolean): string[] {
  const tests = names.filter((name) => name !== OUTSIDE_TESTS).map((name) => ({ name }));
  const chosen = (hasPlan ? select : selectForJob)(tests, { filters, only });
  return [...chosen.map(({ name }) => name), ...names.filter((name) => name === OUTSIDE_TESTS)];
}

export async function runDirectJob(
  request: JobRequest,
  target: DirectTarget,
  host: Host,
  record: JobRecord,
): Promise<void> {
  const { suite, observer, selection } = request;
  const { versions, notes = [] } = await target.detect(host);
  Object.assign(record.tools, versions);
  record.notes.push(...notes);
  const planned = new Set(target.plan(suite));
  const hasPlan = !target.findsOwnTests || suite.tests.length > 0;
  const tasks = [...planned].map((name) => ({ name }));
  const selected = hasPlan ? selectForJob(tasks, selection).map(({ name }) => name) : [];
  observer.planned(selected.length);
  const rerunsUnplanned = target.findsOwnTests && [...(selection.only ?? [])].some((name) => !planned.has(name));
  if (hasPlan && selected.length === 0 && !rerunsUnplanned) return;

  observer.stage('run');
  const attempts = new Attempts(request.folder);
  const workspace = attempts.newFolder('work', 'main');
  const reported = await target.judge({
    suite,
    selected,
    host,
    workspace,
    reportFolder: attempts.newFolder('reports'),
    timeoutSeconds: request.timeoutSeconds,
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

  const unplanned = selectUnplanned(
    [...reported.keys()].filter((name) => !planned.has(name)),
    selection,
    hasPlan,
  );
  const lost = failedVerdict('failed', 'not_run', { message: 'the test was planned, and never reported' });
  const tests = new Map(suite.tests.map((test) => [test.name, test]));
  for (const name of [...selected, ...unplanned]) {
    const verdict = tidy(reported.get(name) ?? lost, workspace, request);
    addVerdict(record.verdicts, name, verdict);
    record.origins[name] = { kst: tests.get(name)?.file, ksy: suite.formats.get(tests.get(name)?.format ?? '')?.file };
    observer.verdict(name, verdict, false);
  }
}
