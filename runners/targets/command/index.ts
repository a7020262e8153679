/** A target from configuration alone: a user's command, and the reports that it leaves. */
import { copyFileSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import which from 'which';
import { readReports, type FolderReport } from '../../../aggregate/reports/report-folder.js';
import { failedVerdict, isFailure, OUTSIDE_TESTS, type Verdicts } from '../../../aggregate/results/result.js';
import { InputError, JobError } from '../../../support/errors.js';
import { invalidVerdict } from '../../engine/entries.js';
import { select } from '../../engine/selection.js';
import { listFiles } from '../../host/folder-content.js';
import { UnavailableError } from '../../host/tools.js';
import type { DirectTarget, JudgeRequest } from '../../target.js';
import { renderPlan } from './plan-file.js';
import { declaredReportNames } from './report-names.js';

export interface CommandSettings {
  command: string[];
  /** Absolute. Without it, the command writes into `{reports}`. */
  reports?: string;
  tests?: string[];
}

/** The files at or below a path, each with its time of change. */
function snapshot(path: string | undefined): Map<string, string> {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  if (path === undefined || !stats) return new Map();
  const files = stats.isDirectory() ? listFiles(path).map((file) => join(path, file)) : [path];
  return new Map(files.map((file) => [file, String(statSync(file, { bigint: true }).ctimeNs)]));
}

async function judge(name: string, settings: CommandSettings, request: JudgeRequest): Promise<Verdicts> {
  const { suite, selected, host, workspace, reportFolder } = request;
  const plan = join(workspace, 'plan.json');
  writeFileSync(plan, renderPlan(suite, selected));
  const places = {
    suite: suite.root,
    plan,
    reports: reportFolder,
    work: workspace,
    runtime: host.environment.runtime ?? '',
  };
  const fill = (word: string): string =>
    word.replace(/\{(suite|plan|reports|work|runtime)\}/g, (_, key: keyof typeof places) => places[key]);
  const [program = '', ...args] = [...settings.command, ...host.environment.flags].map(fill);
  const env = Object.fromEntries(Object.entries(places).map(([key, path]) => [`KSTEST_${key.toUpperCase()}`, path]));

  // A report that an earlier run left must not be taken for this run's.
  const before = snapshot(settings.reports);
  const path = /[/\\]/.test(program) ? resolve(suite.root, program) : program;
  const finished = await host.exec({ program: path, args, cwd: suite.root, env });
  writeFileSync(join(workspace, 'command.log'), finished.output);
  for (const [file, stamp] of snapshot(settings.reports)) {
    if (before.get(file) === stamp) continue;
    const copy = join(reportFolder, file.slice(settings.reports?.length) || basename(file));
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(file, copy);
  }

  const fail = (cause: string): JobError =>
    new JobError(`${program} ended with ${finished.ending}, ${cause}`, finished.output);
  let read: FolderReport;
  try {
    read = readReports(reportFolder, { target: name, declared: await declaredReportNames(), planned: selected });
  } catch (error) {
    throw error instanceof InputError ? fail(`and left a damaged report: ${error.message}`) : error;
  }
  const { verdicts, notes, outsideTests, incomplete } = read;
  notes.forEach((text) => request.note(text));
  if ([...verdicts.values()].every(({ reason }) => reason === 'not_run'))
    throw fail('and left no new report with a test in it');
  // A cut-off report may have lost a test that no plan lists. Neither that nor a failed fixture may pass unseen.
  if (incomplete !== undefined)
    verdicts.set(OUTSIDE_TESTS, failedVerdict('failed', 'not_run', { message: incomplete }));
  else if (outsideTests) verdicts.set(OUTSIDE_TESTS, outsideTests);
  if (!finished.ok && ![...verdicts.values()].some(({ status }) => isFailure(status))) {
    throw fail('though its reports show no failure');
  }
  for (const test of suite.tests) {
    if (test.kind === 'invalid' && selected.includes(test.name)) verdicts.set(test.name, invalidVerdict(test.problems));
  }
  return verdicts;
}

export function commandTarget(name: string, settings: CommandSettings): DirectTarget {
  return {
    kind: 'direct',
    name,
    language: name,
    debianPackages: [],
    findsOwnTests: true,
    plan: (suite) => select(suite.tests, { filters: settings.tests }).map((test) => test.name),
    async detect(host) {
      const [program = ''] = settings.command;
      if (!/[/\\{]/.test(program) && !which.sync(program, { nothrow: true, path: host.environment.env.PATH })) {
        throw new UnavailableError(`${program} was not found`, 'Install it, or change `command` in kstest.yaml.');
      }
      return { versions: { command: settings.command.join(' ') } };
    },
    judge: (request) => judge(name, settings, request),
  };
}
