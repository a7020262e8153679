/** Joins the shards of a job, and refuses when they are not the parts of one run. */
import { InputError } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import type { LoadedJob } from './job-names.js';
import { addVerdict, FORMAT_VERSION, type JobDetails, type Meta, type Verdicts } from './result.js';

type Parts = readonly [LoadedJob, ...LoadedJob[]];

const MAX_LISTED_SHARDS = 20;

/** How the note starts that a run adds when git has converted a sample. It is a likely cause of differing suites. */
export const CONVERSION_NOTE = 'git has changed the line ends of';

/** Refuses results of different suites. A job that failed before it read the suite has no digest, and is accepted. */
export function checkSameSuite(jobs: readonly LoadedJob[]): void {
  const [first, ...others] = jobs.filter(({ results }) => results.meta.suite);
  const differing = others.find(({ results }) => results.meta.suite?.digest !== first?.results.meta.suite?.digest);
  if (!first || !differing) return;
  const notes = [first, differing].flatMap(({ results }) => results.meta.notes ?? []);
  const conversions = notes.filter((note) => note.startsWith(CONVERSION_NOTE));
  throw new InputError(
    `${differing.folder} comes from another suite than ${first.folder}, or from another version of it. ` +
      ['Run both on the same files.', ...new Set(conversions)].join('\n'),
  );
}

/** The first few shards that are missing, as in `2/3`. Throws if the parts cannot come from one run. */
export function missingShards(parts: Parts): string[] {
  const [{ job, folder: firstFolder, results }] = parts;
  const count = results.meta.shard?.count ?? 1;
  const folders = new Map<number, string>();
  for (const { folder, results: part } of parts) {
    const shard = part.meta.shard ?? { index: 1, count: 1 };
    if (shard.count !== count) {
      throw new InputError(
        `${job} is split in ${count} in ${firstFolder}, and in ${shard.count} in ${folder}. Give the shards of one run.`,
      );
    }
    const earlier = folders.get(shard.index);
    if (earlier !== undefined) {
      const what = count === 1 ? job : `shard ${shard.index}/${count} of ${job}`;
      throw new InputError(`${earlier} and ${folder} both hold ${what}. Leave one of them out.`);
    }
    folders.set(shard.index, folder);
  }
  const missing: string[] = [];
  for (let index = 1; index <= count && missing.length < MAX_LISTED_SHARDS; index++) {
    if (!folders.has(index)) missing.push(`${index}/${count}`);
  }
  return missing;
}

/** Shards run on different machines, which may have different tools. */
function joinTools(metas: readonly Meta[]): Record<string, string> {
  const roles = new Set(metas.flatMap(({ tools }) => Object.keys(tools ?? {})));
  const versionsOf = (role: string): Set<string> => new Set(metas.flatMap(({ tools }) => tools?.[role] ?? []));
  return Object.fromEntries([...roles].map((role) => [role, [...versionsOf(role)].join(' | ')]));
}

function joinMetas(first: Meta, metas: readonly Meta[]): Meta {
  const meta = { ...first };
  delete meta.shard;
  const notes = [...new Set(metas.flatMap((each) => each.notes ?? []))];
  const errors = [...new Set(metas.flatMap((each) => each.error ?? []))];
  const incomplete = metas.find((each) => each.incomplete !== undefined)?.incomplete;
  return {
    ...meta,
    ...(incomplete !== undefined && { incomplete }),
    timestamp: metas.map(({ timestamp }) => timestamp).reduce((a, b) => (byCodeUnit(a, b) < 0 ? b : a)),
    ...(metas.some(({ tools }) => tools) && { tools: joinTools(metas) }),
    ...(notes.length > 0 && { notes }),
    ...(metas.some(({ partial }) => partial) && { partial: true }),
    ...(errors.length > 0 && { error: errors.join('\n') }),
  };
}

function joinDetails(all: readonly JobDetails[]): JobDetails {
  const union = <T>(pick: (details: JobDetails) => Record<string, T> | undefined): Record<string, T> =>
    Object.fromEntries(all.flatMap((details) => Object.entries(pick(details) ?? {})));
  return {
    format_version: FORMAT_VERSION,
    tests: union(({ tests }) => tests),
    sources: union(({ sources }) => sources),
    ...(all.some(({ coverage }) => coverage) && { coverage: union(({ coverage }) => coverage) }),
  };
}

/** The parts must be all the shards of one job, or the whole job alone. If one could not run, the job could not. */
export function joinShards(parts: Parts): LoadedJob {
  if (parts.some(({ results }) => results.meta.shard)) checkSameSuite(parts);
  const missing = missingShards(parts);
  if (missing.length > 0) {
    const way = `Run \`--shard ${missing[0]}\` and add it.`;
    throw new InputError(`${parts[0].job} is missing shard ${missing.join(', ')}. ${way}`);
  }
  const indexOf = ({ results }: LoadedJob): number => results.meta.shard?.index ?? 1;
  const ordered = parts.toSorted((left, right) => indexOf(left) - indexOf(right));
  const { job, folder, results: first } = ordered[0] ?? parts[0];
  const metas = ordered.map(({ results }) => results.meta);
  const meta = { ...joinMetas(first.meta, metas), job };
  const verdicts: Verdicts = new Map();
  for (const { results } of meta.error === undefined ? ordered : []) {
    for (const [name, verdict] of results.verdicts) addVerdict(verdicts, name, verdict);
  }
  // One shard may rightly be empty, but not all of them.
  if (verdicts.size === 0 && !meta.partial) meta.error ??= 'It ran no test.';
  const details = ordered.flatMap((part) => part.details ?? []);
  return { job, folder, results: { meta, verdicts }, ...(details.length > 0 && { details: joinDetails(details) }) };
}
