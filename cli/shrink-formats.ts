/** `kstest generate shrink` on a suite, or on one format and its samples. */
import { join } from 'node:path';
import { counted, oneLine } from '../aggregate/results/printable.js';
import { openSubject, readSample } from '../authoring/record/subject.js';
import { groupByCause, type Grouping } from '../authoring/shrink/formats/causes.js';
import { ExampleRunner } from '../authoring/shrink/formats/example-runner.js';
import {
  failuresOfExamples,
  failuresOfSuite,
  knownCauses,
  type Failures,
} from '../authoring/shrink/formats/failing-tests.js';
import { causeReport } from '../authoring/shrink/formats/report.js';
import { openProject } from '../ci/pipeline/project.js';
import { exampleOf, filesOf, idOf, type Example } from '../kst/generate/examples/example.js';
import { writeGenerated } from '../kst/generate/generated-folder.js';
import type { Suite } from '../kst/plan.js';
import { EXIT, InputError } from '../support/errors.js';
import { projectOptions, type ProjectFlags } from './flags.js';

export interface ShrinkFlags extends ProjectFlags {
  target: string[];
  filter?: string[];
  param?: string[];
  known?: string[];
  limit: number;
  timeout?: number;
  out?: string;
}

interface Source {
  /** Its settings and runtimes apply to every run. */
  suite: Suite;
  failures(runner: ExampleRunner): Promise<Failures>;
}

const NAMES_SHOWN = 3;

async function formatSource(ksy: string, samples: string[], flags: ShrinkFlags): Promise<Source> {
  const subject = await openSubject(ksy, flags.importPath);
  subject.requireReadable();
  const { format, suite, interpreter } = subject;
  const params = subject.params(flags.param);
  const example = (bytes: Uint8Array): Example => exampleOf(format, suite.formats, bytes, params);
  const examples = new Map(samples.map((path) => [path, example(readSample(path))]));
  for (const [file, { data }] of examples) {
    const { error } = interpreter.read(format.id, data, { params });
    if (error && !error.isParseError)
      throw new InputError(`the reference interpreter cannot read it: ${error.describe()}`, { file });
  }
  // Without data, only a failure to build or load can show.
  if (examples.size === 0) examples.set(ksy, example(new Uint8Array()));
  return { suite, failures: (runner) => failuresOfExamples(examples, runner) };
}

async function suiteSource(folder: string, flags: ShrinkFlags): Promise<Source> {
  const { suite } = await openProject(projectOptions(folder, flags));
  return { suite, failures: (runner) => failuresOfSuite(suite, flags.filter, runner) };
}

function someOf(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return (
    names
      .slice(0, NAMES_SHOWN)
      .map((name) => oneLine(name))
      .join(', ') + more
  );
}

function summaryLines({ failing, skipped, ran }: Failures, { causes, notReproduced, left }: Grouping): string[] {
  const known = causes.filter(({ knownAs }) => knownAs !== undefined);
  const reasons = [...new Set(skipped.map(({ why }) => why))];
  const notShrunk = (names: string[], why: string): string[] =>
    names.length > 0 ? [`not shrunk, because ${why}: ${someOf(names)}`] : [];
  return [
    ...known.map(({ knownAs, shrunk, similar }) => `the known cause of ${knownAs}: ${someOf([...shrunk, ...similar])}`),
    ...reasons.flatMap((why) =>
      notShrunk(
        skipped.filter((each) => each.why === why).map(({ name }) => name),
        why,
      ),
    ),
    ...notShrunk(notReproduced, "only its own assertions fail, and none of the format's values"),
    ...notShrunk(left, '--limit was reached'),
    `${failing.length + skipped.length} of ${ran} failed, with ${counted(causes.length - known.length, 'new cause')} and ${known.length} known`,
  ];
}

/** Reports go to standard output, and progress to standard error. */
export async function shrinkFormats(
  path: string,
  samples: string[],
  flags: ShrinkFlags,
  signal: AbortSignal,
): Promise<void> {
  const isFormat = /\.ksy$/i.test(path);
  if (!isFormat && samples.length > 0) throw new InputError('data files go with a .ksy. A suite takes --filter.');
  const source = await (isFormat ? formatSource(path, samples, flags) : suiteSource(path, flags));
  const options = { ...projectOptions(undefined, flags), timeoutSeconds: flags.timeout, signal };
  for (const job of flags.target) {
    const say = (text: string): void => console.error(`${job}: ${text}`);
    const runner = new ExampleRunner(job, source.suite, options, (count) =>
      say(`running ${counted(count, 'example')}`),
    );
    const failures = await source.failures(runner);
    const known = failures.failing.length > 0 ? await knownCauses(flags.known ?? [], runner) : [];
    const grouping = await groupByCause(failures.failing, known, runner, flags.limit);
    for (const cause of grouping.causes.filter(({ knownAs }) => knownAs === undefined)) {
      const report = causeReport(job, runner.meta, cause);
      const id = idOf(cause.example);
      console.log(report);
      if (flags.out !== undefined)
        writeGenerated(join(flags.out, job, id), filesOf(cause.example, id).set('report.md', report));
    }
    summaryLines(failures, grouping).forEach(say);
    if (failures.failing.length + failures.skipped.length > 0) process.exitCode = EXIT.unexpected;
  }
}
