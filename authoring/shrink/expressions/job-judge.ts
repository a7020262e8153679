/** Gives terms their verdicts on a real job, by running them as a suite in a temporary folder. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { canBeKnown } from '../../../aggregate/known-failures/known-failures.js';
import type { Meta, Verdict } from '../../../aggregate/results/result.js';
import { filesOf } from '../../../kst/generate/expressions/files.js';
import { printTerm, type Term } from '../../../kst/generate/expressions/term.js';
import { withTemporaryFolder } from '../../../runners/host/temporary-folder.js';
import { digest } from '../../../support/digest.js';
import { JobError } from '../../../support/errors.js';
import { upperCamel } from '../../../support/names.js';
import { runSuite, type RunOptions } from '../../../ci/api.js';

/** The id is a digest of the content, so that a term from an earlier call is found in the cache. */
export function idOf(term: Term): string {
  const { ksy, kst } = filesOf('bug', term);
  return `bug${BigInt(`0x${digest(ksy, kst).slice(0, 12)}`)}`;
}

export class JobJudge {
  /** Of the last run. */
  meta: Meta | undefined;

  constructor(
    readonly job: string,
    private readonly options: RunOptions,
  ) {}

  /** Throws a `JobError` when the job cannot run, or a term's test is invalid or never runs. */
  judge(terms: readonly Term[]): Promise<Verdict[]> {
    return withTemporaryFolder(async (folder) => {
      const named = terms.map((term) => ({ id: idOf(term), term }));
      for (const { id, term } of named) {
        const { ksy, kst } = filesOf(id, term);
        writeFileSync(join(folder, `${id}.ksy`), ksy);
        writeFileSync(join(folder, `${id}.kst`), kst);
      }
      const place = { suite: folder, out: join(folder, 'test_out'), targets: [this.job], dashboard: false };
      const [summary] = (await runSuite({ ...this.options, ...place })).jobs;
      this.options.signal?.throwIfAborted();
      this.meta = summary?.results.meta;
      if (this.meta?.error !== undefined) throw new JobError(`${this.job}: ${this.meta.error}`, summary?.log);
      return named.map(({ id, term }) => {
        const verdicts = summary?.results.verdicts;
        const verdict = verdicts?.get(upperCamel(id)) ?? verdicts?.get(`${upperCamel(id)}.ReadWriteRoundtrip`);
        if (verdict && (verdict.status === 'passed' || canBeKnown(verdict))) return verdict;
        throw new JobError(`${this.job} gave no verdict on \`${printTerm(term)}\``, verdict?.failure?.message);
      });
    });
  }
}
