/** Runs one job of a language: compiles its formats, takes what verdicts it can from the cache, and has the rest run. */
import type { Verdicts } from '../../aggregate/results/result.js';
import type { Host } from '../host/host.js';
import { findLauncher } from '../host/tools.js';
import type { Detected, LanguageTarget, Toolchain } from '../target.js';
import { detectOrFetch } from './detection.js';
import { listEntries, type Entry, type RunnableEntry } from './entries.js';
import { Explanations } from './explanations.js';
import { compilerForJob } from './job-compiler.js';
import type { JobRecord, JobRequest } from './job.js';
import { findNativeFiles } from './native.js';
import { ReferenceReview } from './reference-review.js';
import { selectForJob } from './selection.js';
import { Sources } from './sources.js';
import { anyPassed, runUncached } from './uncached-run.js';
import { jobKey, VerdictCache } from './verdict-cache.js';
import { DataFiles } from './workspace.js';

/** Hands an entry's verdicts to the record and the observer. `inputs` is their cache key. */
type Publish = (entry: Entry, verdicts: Verdicts, origin?: { inputs?: string; cached?: boolean }) => void;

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

/** Returns a function that opens the toolchain on its first call. A failure counts only if someone awaits it. */
function opener(detected: Detected): () => Promise<Toolchain> {
  let opening: Promise<Toolchain> | undefined;
  return () => {
    opening ??= Promise.resolve().then(() => detected.open());
    opening.catch(() => undefined);
    return opening;
  };
}

function noteChangedInput({ inputs }: Host, record: JobRecord): void {
  const changed = inputs.changed();
  if (changed === undefined) return;
  record.notes.push(`${changed} changed during the run, so these verdicts may be out of date.`);
  // Otherwise the history would take a later, different status under the same key for a flaky test.
  for (const origin of Object.values(record.origins)) origin.inputs = undefined;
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
    compilerForJob(request, target, host),
  ]);
  Object.assign(record.tools, { compiler: compiler.version, ...detected.versions });
  record.notes.push(...(compiler.notes ?? []), ...(detected.notes ?? []));

  const natives = findNativeFiles(suite, target);
  const entries = selectForJob(listEntries(suite, target, natives), request.selection);
  observer.planned(entries.length);
  observer.stage('compile');
  const context = { target, suite, environment: job.environment, data: new DataFiles(host.inputs) };
  const sources = new Sources(context, natives);
  const openToolchain = opener(detected);
  const runnable = entries.filter((entry) => entry.kind === 'runnable');
  // A format that must be compiled nearly always has a test to run, so the toolchain gets ready meanwhile.
  await sources.compile(compiler, runnable, () => void openToolchain());

  const key = jobKey(request, detected, host);
  const cache = new VerdictCache(request, key, sources, host.inputs);
  const review = new ReferenceReview(request, target);
  const publish = publisher(request, record);
  const explanations = new Explanations(review, cache);
  const uncached = new Map<RunnableEntry, string | undefined>();
  for (const entry of entries) {
    if (entry.kind === 'settled') {
      publish(entry, new Map([[entry.name, review.explain(entry, entry.verdict)]]));
      continue;
    }
    const inputs = cache.keyOf(entry);
    const unbuilt = sources.verdictBeforeBuild(entry);
    const known = unbuilt ? new Map([[entry.name, unbuilt]]) : cache.read(inputs);
    if (known)
      publish(entry, await explanations.forKnown(entry, known, inputs), unbuilt ? {} : { inputs, cached: true });
    else uncached.set(entry, inputs);
  }

  const report = (entry: RunnableEntry, verdicts: Verdicts): void => {
    const inputs = uncached.get(entry);
    cache.write(inputs, verdicts);
    publish(entry, explanations.forFresh(entry, verdicts, inputs), { inputs });
  };
  const run = { request, host, context, sources, compiler, review, key, openToolchain, report };
  if (uncached.size > 0) await runUncached({ ...run, hasPassed: anyPassed(record.verdicts) }, [...uncached.keys()]);
  noteChangedInput(host, record);
}
