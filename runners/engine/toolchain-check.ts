/** Tells a broken toolchain or runtime from broken tests, by running the canary. The job then fails once, not once per test. */
import type { Verdict } from '../../aggregate/results/result.js';
import { digest } from '../../support/digest.js';
import { JobError } from '../../support/errors.js';
import { CANARY_FORMAT, CANARY_TEST } from '../compiler/canary.js';
import type { Compiler } from '../compiler/compiler.js';
import type { InputTracker } from '../host/input-tracker.js';
import type { Contents } from '../target.js';
import type { RunnableEntry } from './entries.js';
import { execute, newBuild, type Execution, type BuildContext } from './execution.js';
import { Sources } from './sources.js';
import { writeWorkspace, type JobContext } from './workspace.js';

const { name, file, identifier } = CANARY_TEST;
const ENTRY: RunnableEntry = {
  kind: 'runnable',
  name,
  file,
  identifier,
  source: CANARY_TEST,
  needs: [CANARY_FORMAT.id],
  mentions: [],
};

function broken({ reason, failure }: Verdict): JobError {
  const what = reason === 'compiler_error' ? 'the Kaitai compiler' : 'the runtime or the toolchain';
  const log = [failure?.message, failure?.trace, failure?.log].filter(Boolean).join('\n');
  return new JobError(`${what} is broken: even a format of one byte fails`, log);
}

export class ToolchainCheck {
  private checked?: Promise<void>;
  private canary?: Promise<Execution['contents'] | undefined>;
  private readonly context: JobContext;

  /** `jobKey` covers all that the check depends on, except the canary's generated code. */
  constructor(
    private readonly build: Omit<BuildContext, 'workspace'>,
    context: JobContext,
    private readonly compiler: Compiler,
    private readonly jobKey: string,
    private readonly inputs?: InputTracker,
  ) {
    this.context = { ...context, suite: { ...context.suite, formats: new Map([[CANARY_FORMAT.id, CANARY_FORMAT]]) } };
  }

  /** A test has passed, which proves as much as the canary would. */
  markWorking(): void {
    this.checked ??= Promise.resolve();
  }

  check(): Promise<void> {
    return (this.checked ??= this.runCanary());
  }

  async tryWithCanary(extra: Omit<Contents, 'specs'>): Promise<string | undefined> {
    const canary = await this.contents();
    if (!canary) return undefined;
    const contents = { ...canary, formats: [...canary.formats, ...extra.formats], helpers: extra.helpers };
    const result = await newBuild(this.buildContextFor(contents))(contents);
    return result.kind === 'failed' ? result.log || 'the build failed, with no message' : undefined;
  }

  /** There is no canary when the formats come from upstream's compiled folder and no compiler can add one. */
  private contents(): Promise<Execution['contents'] | undefined> {
    return (this.canary ??= (async () => {
      const sources = new Sources(this.context, []);
      await sources.compile(this.compiler, [ENTRY]);
      const failure = sources.verdictBeforeBuild(ENTRY);
      if (failure) throw broken(failure);
      return sources.generatedFiles(CANARY_FORMAT.id).length > 0 ? sources.contents([ENTRY]) : undefined;
    })());
  }

  private buildContextFor(contents: Contents): BuildContext {
    const { attempts } = this.build;
    const workspace = attempts.newFolder('work', attempts.nextName('canary'));
    writeWorkspace(workspace, contents, this.context);
    return { ...this.build, workspace };
  }

  private async runCanary(): Promise<void> {
    const contents = await this.contents();
    if (!contents) return;
    const { request } = this.build;
    const key = digest('canary', this.jobKey, JSON.stringify(contents.formats.map(({ files }) => files)));
    if (request.machine.cache.read(key)) return;
    const verdicts: Verdict[] = [];
    await execute({
      ...this.buildContextFor(contents),
      // The canary must not fail only because the user set a low limit for the tests.
      request: { ...request, timeoutSeconds: Math.max(request.timeoutSeconds, 10) },
      contents,
      checkToolchain: () => Promise.resolve(),
      tryWithCanary: () => Promise.resolve(undefined),
      stage: () => undefined,
      settle: (_spec, found) => verdicts.push(...found.values()),
    });
    const failed = verdicts.find(({ status }) => status !== 'passed' && status !== 'leak');
    if (failed) throw broken(failed);
    if (this.inputs?.changed() === undefined) request.machine.cache.write(key, true);
  }
}
