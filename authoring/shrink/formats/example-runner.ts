/** Gives examples their verdicts on a real job, by running them as one suite in a temporary folder. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Meta, Verdict, Verdicts } from '../../../aggregate/results/result.js';
import { loadSuite, runSuite, type RunOptions, type Suite } from '../../../ci/api.js';
import { EXAMPLE_ID, filesOf, idOf, type Example } from '../../../kst/generate/examples/example.js';
import { withTemporaryFolder } from '../../../runners/host/temporary-folder.js';
import { JobError } from '../../../support/errors.js';
import { upperCamel } from '../../../support/names.js';

/** The verdict of a test, also on a target that adds a suffix to its name. */
export function verdictOf(verdicts: Verdicts, name: string): Verdict | undefined {
  return verdicts.get(name) ?? verdicts.get(`${name}.ReadWriteRoundtrip`);
}

export class ExampleRunner {
  /** Of the last run. */
  meta: Meta | undefined;
  private readonly known = new Map<string, Verdict | undefined>();

  constructor(
    readonly job: string,
    /** The suite whose `kstest.yaml` and runtimes apply. */
    private readonly home: Pick<Suite, 'root' | 'layout'>,
    private readonly options: RunOptions,
    private readonly onRun: (count: number) => void,
  ) {}

  hasRun(example: Example): boolean {
    return this.known.has(idOf(example));
  }

  verdictOf(example: Example): Verdict | undefined {
    return this.known.get(idOf(example));
  }

  /** Runs the examples that have not run yet. Throws a `JobError` when the job cannot run. */
  async run(examples: readonly Example[]): Promise<void> {
    const fresh = new Map(
      examples.filter((example) => !this.hasRun(example)).map((example) => [idOf(example), example]),
    );
    if (fresh.size === 0) return;
    this.onRun(fresh.size);
    const verdicts = await withTemporaryFolder((folder) => {
      for (const [id, example] of fresh)
        for (const [name, content] of filesOf(example, id)) writeFileSync(join(folder, name), content);
      const { root, layout } = this.home;
      // The filter leaves out the hand-written specs of the home suite.
      return this.runSuite({ ...loadSuite(folder), root, layout }, [`${upperCamel(EXAMPLE_ID)}[0-9]*`]);
    });
    for (const id of fresh.keys()) this.known.set(id, verdictOf(verdicts, upperCamel(id)));
  }

  /** Runs any suite on the job, and keeps no output. */
  runSuite(suite: Suite, filters: string[] | undefined): Promise<Verdicts> {
    return withTemporaryFolder(async (out) => {
      const [summary] = (
        await runSuite({ ...this.options, suite, filters, out, targets: [this.job], dashboard: false })
      ).jobs;
      this.options.signal?.throwIfAborted();
      this.meta = summary?.results.meta;
      if (this.meta?.error !== undefined) throw new JobError(`${this.job}: ${this.meta.error}`, summary?.log);
      return summary?.results.verdicts ?? new Map();
    });
  }
}
