/** Takes one job of a language through its stages: compile, then translate, build and run what is not cached. */
import { failedVerdict, type Verdicts } from '../../aggregate/results/result.js';
import { compiledFolder } from '../compiler/compiled-folder.js';
import type { Compiler } from '../compiler/compiler.js';
import { openCompiler } from '../compiler/open-compiler.js';
import type { Host } from '../host/host.js';
import type { Detected, LanguageTarget } from '../target.js';
import { detectOrFetch } from './detection.js';
import { Attempts } from './attempts.js';
import { isTest, listEntries, type Entry, type RunnableEntry } from './entries.js';
import { execute } from './execution.js';
import type { JobRecord, JobRequest } from './job.js';
import { findNativeFiles } from './native.js';
import { selectForJob } from './selection.js';
import { Sources } from './sources.js';
import { tidy } from './tidy.js';
import { ToolchainCheck } from './toolchain-check.js';
import { jobKey, VerdictCache } from './verdict-cache.js';
import { DataFiles, writeWorkspace, type JobContext } from './workspace.js';
import { findLauncher } from '../host/tools.js';
import { inside } from '../host/write-files.js';

/** Hands an entry's verdicts to the record and the observer. */
type Publish = (entry: Entry, verdicts: Verdicts, origin?: { inputs?: string; cached?: boolean }) => void;

interface Prepared {
  request: JobRequest;
  context: JobContext;
  sources: Sources;
  compiler: Compiler;
  detected: Detected;
  key: string;
  cache: VerdictCache;
  publish: Publish;
  host: Host;
}

function publisher({ suite, observer }: JobRequest, record: JobRecord): Publish {
  return (entry, verdicts, { inputs, cached = false } = {}) => {
    const format = entry.kind === 'settled' ? entry.format : entry.needs[0];
    const ksy = format === undefined ? undefined : suite.formats.get(format)?.file;
    const isKst = suite.testSources.has(entry.file);
    for (const [name, found] of verdicts) {
      const verdict = { ...found, is_kst: isKst };
      record.verdicts.set(name, verdict);
      record.origins[name] = { kst: isKst ? entry.file : undefined, ksy, inputs };
      observer.verdict(name, verdict, cached);
    }
  };
}

function anyPassed(verdicts: Verdicts): boolean {
  return [...verdicts.values()].some(({ status }) => status === 'passed');
}

/** A failure is held back until something has passed: until then it may be the toolchain's. */
async function runStale(
  prepared: Prepared,
  stale: Map<RunnableEntry, string | undefined>,
  isVouched: boolean,
): Promise<void> {
  const { request, context, sources, compiler, cache, publish } = prepared;
  request.observer.stage('translate');
  const opening = prepared.detected.open();
  opening.catch(() => undefined);
  const attempts = new Attempts(request.folder);
  const workspace = attempts.newFolder('work', 'main');
  const contents = sources.contents([...stale.keys()]);
  writeWorkspace(workspace, contents, context);
  request.observer.stage('build');
  const site = { request, attempts, toolchain: await opening };
  const toolchain = new ToolchainCheck(site, context, compiler, prepared.key, prepared.host.inputs);

  const unsettled = new Map([...stale.keys()].map((entry) => [entry.identifier, entry]));
  const held: [RunnableEntry, Verdicts][] = [];
  const release = (): void => {
    toolchain.vouch();
    for (const [entry, verdicts] of held.splice(0)) {
      cache.write(stale.get(entry), verdicts);
      publish(entry, verdicts, { inputs: stale.get(entry) });
    }
  };
  if (isVouched) release();
  await execute({
    ...site,
    workspace,
    contents,
    stage: (stage) => request.observer.stage(stage),
    checkToolchain: () => toolchain.check(),
    tryWithCanary: (extra) => toolchain.tryWithCanary(extra),
    settle({ identifier }, found) {
      const entry = unsettled.get(identifier);
      if (!entry || found.size === 0) return;
      unsettled.delete(identifier);
      held.push([entry, new Map([...found].map(([name, verdict]) => [name, tidy(verdict, workspace, request)]))]);
      if ((isVouched ||= anyPassed(found))) release();
    },
  });
  await toolchain.check();
  release();
  const lost = failedVerdict('failed', 'not_run', { message: 'the test was planned, and never reported' });
  for (const entry of unsettled.values()) publish(entry, new Map([[entry.name, lost]]));
}

export async function runLanguageJob(
  request: JobRequest,
  target: LanguageTarget,
  host: Host,
  record: JobRecord,
): Promise<void> {
  const { suite, observer, job } = request;
  findLauncher(host);
  const [detected, compiler] = await Promise.all([
    detectOrFetch(target, host, request.isNamed ?? true),
    request.compiled === undefined
      ? openCompiler(request.compiler, target.compile, host)
      : compiledFolder(inside(request.compiled, target.name), target.name),
  ]);
  Object.assign(record.tools, { compiler: compiler.version, ...detected.versions });
  record.notes.push(...(detected.notes ?? []));

  const natives = findNativeFiles(suite, target);
  const entries = selectForJob(listEntries(suite, target, natives), request.selection);
  observer.planned(entries.length);
  observer.stage('compile');
  const context = { target, suite, environment: job.environment, data: new DataFiles(host.inputs) };
  const sources = new Sources(context, natives);
  await sources.compile(
    compiler,
    entries.filter((entry) => entry.kind === 'runnable'),
  );

  const key = jobKey(request, detected, host);
  const cache = new VerdictCache(request, key, sources, host.inputs);
  const publish = publisher(request, record);
  const stale = new Map<RunnableEntry, string | undefined>();
  for (const entry of entries) {
    const verdict = entry.kind === 'settled' ? entry.verdict : sources.verdictBeforeBuild(entry);
    if (verdict) publish(entry, new Map([[entry.name, verdict]]));
    else if (entry.kind === 'runnable') {
      const inputs = cache.keyOf(entry);
      const cached = cache.read(inputs);
      if (cached) publish(entry, cached, { inputs, cached: true });
      else stale.set(entry, inputs);
    }
  }
  if (stale.size === 0) return;
  // Generated specs go first: a hand-written one can do anything to the process that it shares with them.
  const ordered = [...stale].sort(([a], [b]) => Number(isTest(b.source)) - Number(isTest(a.source)));
  const prepared = { request, context, sources, compiler, detected, key, cache, publish, host };
  await runStale(prepared, new Map(ordered), anyPassed(record.verdicts));
  const changed = host.inputs.changed();
  if (changed === undefined) return;
  record.notes.push(`${changed} changed during the run, so these verdicts may be out of date. Run again.`);
  // The history takes two statuses under one digest of the inputs for a flaky test.
  for (const origin of Object.values(record.origins)) origin.inputs = undefined;
}
