/** `kstest aggregate`: a folder of native reports to `ci.json`. */
import type { Command } from 'commander';
import { checkJobName, langOf, targetOf } from '../../aggregate/results/job-names.js';
import { renderCiJson, timestampNow } from '../../aggregate/results/job-writer.js';
import { listCovers, parseNameList } from '../../aggregate/results/name-list.js';
import { readReports } from '../../aggregate/reports/report-folder.js';
import type { Meta } from '../../aggregate/results/result.js';
import { tally } from '../../aggregate/results/tally.js';
import { declaredReportNames } from '../../runners/targets/command/report-names.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { JobError } from '../../support/errors.js';
import { packageVersion } from '../../support/package-path.js';
import { outputFile } from '../../support/paths.js';
import { ciMeta } from '../../ci/actions/workflow-commands.js';

interface Options {
  target: string;
  out: string;
  ignore?: string;
}

async function aggregate(folder: string, options: Options): Promise<void> {
  const job = checkJobName(options.target);
  outputFile(options.out, '--out');
  const { verdicts, reported, notes, outsideTests, incomplete } = readReports(folder, {
    target: targetOf(job),
    declared: await declaredReportNames(),
  });
  const ignored = parseNameList(options.ignore ?? '');
  for (const name of verdicts.keys()) if (listCovers(ignored, name)) verdicts.delete(name);
  for (const note of notes) console.error(`kstest: ${note}`);

  const error = reported === 0 || verdicts.size === 0 ? `No report in ${folder} holds a test.` : undefined;
  const meta: Meta = {
    lang: langOf(job),
    job,
    timestamp: timestampNow(),
    tools: { kstest: packageVersion() },
    ci: ciMeta(),
    notes: notes.length > 0 ? notes : undefined,
    incomplete,
    outside_tests: outsideTests?.failure?.message,
    error,
  };
  // The file is written even when there is no test, so that an earlier success does not stay in its place.
  writeAtomically(options.out, renderCiJson({ meta, verdicts: error === undefined ? verdicts : new Map() }));
  if (error !== undefined) throw new JobError(error);
  console.log(`Wrote ${options.out}: ${tally(verdicts)}.`);
}

export function define(command: Command): void {
  command
    .argument('<folder>', 'the folder of reports, in any formats')
    .requiredOption('-t, --target <job>', 'the job that they come from, such as python or cpp_stl_11@clang')
    .requiredOption('-o, --out <file>', 'the ci.json to write')
    .option('--ignore <names>', "tests to leave out, such as formats that are only imported: 'Imported*,Helper'")
    .action(aggregate);
}
