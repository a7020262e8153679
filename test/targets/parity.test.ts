import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadSuite, type Verdicts } from '../../ci/api.js';
import { needRuntime, needShared } from '../prerequisites.js';
import { LANGUAGES, needJob, runFresh } from './languages.js';

/** The rows of Kaitai's own verdicts, as [test, status, needs], with the names that kstest gives round trips. */
function upstreamRows(file: string): string[][] {
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  const isWrite = file.endsWith('-write.tsv');
  return rows.map(([test, ...rest]) => [
    isWrite && !test!.includes('.') ? `${test}.ReadWriteRoundtrip` : test!,
    ...rest,
  ]);
}

function differences(rows: string[][], verdicts: Verdicts): Record<string, string> {
  const differing = rows.flatMap(([test, theirs]) => {
    const { status: ours, failure } = verdicts.get(test!) ?? {};
    const bothFailToBuild = theirs!.endsWith('_build_failed') && ours?.endsWith('_build_failed');
    const doesNotLoad = theirs === 'failed' && ours === 'format_build_failed';
    return ours === theirs || bothFailToBuild || doesNotLoad
      ? []
      : [[test, `${ours}, not ${theirs}: ${failure?.message}`]];
  });
  return Object.fromEntries(differing);
}

const JOBS = LANGUAGES.flatMap((language) =>
  [...language.parityJobs, ...((process.env.KSTEST_FULL && language.slowParityJobs) || [])].map((job) => ({
    job,
    language,
  })),
);

describe.each(JOBS)('$job', ({ job, language }) => {
  it("gives each of Kaitai's tests a verdict, and agrees with Kaitai's own harness", async (context) => {
    const suite = needShared(context, 'kaitai-suite');
    if (language.needsRuntimeFolder) needRuntime(context, language.name);
    const target = job.replace(/@.*/, '');
    const rows = upstreamRows(join(needShared(context, 'verdicts'), `${target}.tsv`));
    const { verdicts } = await runFresh({ ...(await needJob(context, job, language)), suite });

    const suffix = target.endsWith('-write') ? '.ReadWriteRoundtrip' : '';
    expect([...verdicts.keys()]).toEqual(
      expect.arrayContaining(loadSuite(suite).tests.map(({ name }) => name + suffix)),
    );
    expect([...verdicts].filter(([, { reason }]) => reason === 'invalid_test' || reason === 'not_run')).toEqual([]);
    const found = differences(
      rows.filter(([, , needs]) => needs === 'data'),
      verdicts,
    );
    // An exception that no longer differs must leave the list too.
    const excused = Object.keys(language.parityExceptions?.[job] ?? language.parityExceptions?.[target] ?? {});
    expect(found).toEqual(Object.fromEntries(excused.map((test) => [test, expect.any(String)])));
  });
});
