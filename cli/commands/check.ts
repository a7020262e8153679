/** `kstest check`: the mistakes in a suite that show without a toolchain. */
import { isAbsolute, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import colors from 'picocolors';
import { loadKnownFailures } from '../../aggregate/known-failures/known-failures.js';
import { counted, showControls } from '../../aggregate/results/printable.js';
import { partsOf } from '../../kst/suite/coverage.js';
import { findingsOf, type CompilerError, type Finding } from '../../kst/suite/findings.js';
import { everyFormat, splitSuite } from '../../kst/suite/format-sets.js';
import type { Suite } from '../../kst/plan.js';
import { loadSuite } from '../../ci/pipeline/load-suite.js';
import { openCompiler } from '../../runners/compiler/open-compiler.js';
import { createHost, type Machine } from '../../runners/host/host.js';
import { EXIT, formatProblem, InputError, type ExitStatus, type Problem } from '../../support/errors.js';
import { outputFolder } from '../../support/paths.js';
import { addSuiteArgument, projectOptions, repeated, type ProjectFlags } from '../flags.js';
import { machineFor, suiteRoot } from '../../ci/pipeline/project.js';
import { loadSettings } from '../../ci/pipeline/settings.js';

interface Flags extends ProjectFlags {
  coverage?: boolean;
}

/** The compiler's Python target supports the most features, so an error there is a fault of the format. */
const COMPILE_OPTIONS = { language: 'python', flags: [] };

async function rejectionsOf(suite: Suite, machine: Machine): Promise<Map<string, CompilerError[]>> {
  const compiler = await openCompiler('embedded', COMPILE_OPTIONS, createHost(machine));
  const rejected = new Map<string, CompilerError[]>();
  for (const [id, result] of await compiler.compile([...suite.formats.values()], suite, COMPILE_OPTIONS)) {
    if (result.kind !== 'rejected') continue;
    const unplaced = { file: suite.formats.get(id)?.file ?? id, path: [], message: result.message };
    rejected.set(id, result.problems.length > 0 ? result.problems : [unplaced]);
  }
  return rejected;
}

/** The file is named from the working directory, so that a terminal or an editor can open it. */
function lineOf({ root }: Suite, label: string, problem: Problem): string {
  const path = resolve(root, problem.file);
  const near = relative('.', path);
  const file = near.startsWith('..') || isAbsolute(near) ? path : near;
  return formatProblem({ ...problem, file: showControls(file), message: `${label}: ${showControls(problem.message)}` });
}

function coverageLines(suite: Suite): string[] {
  const formats = partsOf(suite);
  const lines = formats.flatMap(({ format, model, parts }) =>
    parts
      .filter(({ reached }) => !reached)
      .map(({ kind, path, location }) => {
        const message = `no assertion reaches the ${kind} \`${path}\`.`;
        return lineOf(suite, 'coverage', { ...model.placeOf(format.id, location), message });
      }),
  );
  const all = formats.flatMap(({ parts }) => parts);
  return [...lines, `Assertions reach ${all.length - lines.length} of ${all.length} fields, cases and instances.`];
}

function exitStatusOf(findings: Finding[]): ExitStatus {
  if (findings.some(({ kind }) => kind === 'invalid-test')) return EXIT.badInput;
  return findings.some(({ kind }) => kind === 'rejected-format') ? EXIT.unexpected : EXIT.ok;
}

async function check(folder: string | undefined, flags: Flags): Promise<void> {
  const options = projectOptions(folder, flags);
  const root = suiteRoot(options);
  const settings = await loadSettings(root);
  await loadKnownFailures(root);
  const suite = loadSuite(root, { importPaths: [...(options.importPaths ?? []), ...settings.importPaths] });
  if (suite.formats.size + suite.tests.length + suite.compilerErrorCases.length === 0) {
    throw new InputError(`there is no .ksy or .kst file in ${root}. \`kstest init\` writes an example.`);
  }

  const machine = machineFor(options, settings);
  const compiled = splitSuite(suite).map(async (set) => ({ suite: set, rejected: await rejectionsOf(set, machine) }));
  const findings = findingsOf(await Promise.all(compiled));
  const warnings = findings.filter(({ kind }) => kind === 'warning').length;
  const checked = `${counted(everyFormat(suite).length, 'format')} and ${counted(suite.tests.length, 'test')}`;
  const lines = [
    ...findings.map((one) =>
      lineOf(suite, one.kind === 'warning' ? colors.yellow('warning') : colors.red('error'), one),
    ),
    ...(flags.coverage ? coverageLines(suite) : []),
    `Checked ${checked}: ${counted(findings.length - warnings, 'error')}, ${counted(warnings, 'warning')}.`,
  ];
  console.log(lines.join('\n'));
  process.exitCode = exitStatusOf(findings);
}

export function define(command: Command): void {
  addSuiteArgument(command)
    .option('-I, --import-path <dir>', 'a folder for imports that start with /; may be repeated', repeated)
    .option('--coverage', 'list the fields, switch cases and instances that no assertion reaches')
    .option('--cache-dir <dir>', 'where compiled formats are kept', (path) => outputFolder(path, '--cache-dir'))
    .action(check);
}
