/** Loads each file of `languages/`, and runs jobs as the shared tests need. `KSTEST_LANGUAGES=go,java` picks some. */
import { readdirSync } from 'node:fs';
import { parse } from 'node:path';
import type { TestContext } from 'vitest';
import { runSuite, type RunOptions, type RunSummary } from '../../ci/api.js';
import { availability } from '../../ci/pipeline/availability.js';
import { packagePath } from '../../support/package-path.js';
import { runtimeOrStandIn, skipFor } from '../prerequisites.js';
import { scratch } from '../scratch.js';
import type { Language } from './language.js';

const chosen = process.env.KSTEST_LANGUAGES?.split(',');
const names = readdirSync(packagePath('test/targets/languages'))
  .map((file) => parse(file).name)
  .filter((name) => chosen?.includes(name) ?? true);

export const LANGUAGES: Language[] = await Promise.all(
  names.map(async (name) => {
    const exported: Partial<Language>[] = Object.values(await import(`./languages/${name}.ts`));
    return exported.find((each) => each.name === name && each.jobs) as Language;
  }),
);

/** Skips the test unless the job can run here. Returns the options that it needs. */
export async function needJob(context: TestContext, job: string, language?: Language): Promise<RunOptions> {
  const runtimes = language?.needsRuntimeFolder ? { [language.name]: runtimeOrStandIn(language.name) } : {};
  const compiler = language?.needsNextCompiler
    ? (process.env.KSTEST_NEXT_COMPILER ?? context.skip('no compiler at $KSTEST_NEXT_COMPILER'))
    : undefined;
  const options = { targets: [job], runtimes, compiler };
  const [problem] = (await availability({ ...options, suite: scratch() }))[0]!.problems;
  return problem ? skipFor(context, `${job}: ${problem.message}`) : options;
}

/** A run of one job that takes no verdict from the cache. The job itself must not fail. */
export async function runFresh(
  options: RunOptions,
): Promise<RunSummary & Pick<RunSummary['jobs'][0]['results'], 'verdicts'>> {
  const summary = await runSuite({ out: scratch(), force: true, dashboard: false, timeoutSeconds: 120, ...options });
  const { results, log } = summary.jobs[0]!;
  if (results.meta.error !== undefined) throw new Error(`${results.meta.error}\n${log}`);
  return { ...summary, verdicts: results.verdicts };
}
