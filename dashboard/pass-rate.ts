/** How a job's counts are put into words, for the page and the badge alike. */
import type { Counts, JobData } from './site-data.js';

/** Rounded down, so that only a job in which every test passed shows 100%. */
export function passRate({ passed, total }: Pick<Counts, 'passed' | 'total'>): string {
  return `${total === 0 ? 0 : Math.floor((passed * 1000) / total) / 10}%`;
}

export type Health = 'dead' | 'failing' | 'imperfect' | 'passing';

/** `imperfect`: nothing is unexpected, but some tests are known failures, were skipped or were left out. */
export function healthOf(job: Pick<JobData, 'error' | 'counts' | 'meta'>): Health {
  const { counts } = job;
  if (job.error !== undefined) return 'dead';
  if (counts.failed + counts.unexpectedPasses > 0) return 'failing';
  return counts.passed < counts.total || partOf(job) ? 'imperfect' : 'passing';
}

/** Set when the counts are not those of the whole suite. */
export function partOf({ meta }: Pick<JobData, 'meta'>): string | undefined {
  if (meta.shard && meta.shard.count > 1) return `shard ${meta.shard.index} of ${meta.shard.count}`;
  if (meta.incomplete !== undefined) return 'incomplete run';
  return meta.partial ? 'partial run' : undefined;
}

export function hasBundledRuntime({ meta }: Pick<JobData, 'meta'>): boolean {
  return [meta.tools?.runtime ?? '', ...(meta.notes ?? [])].some((text) => /\bbundled\b/i.test(text));
}
