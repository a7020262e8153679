/** The `compiler-errors` column: the compiler must reject, or warn about, each faulty `.ksy` as its header says. */
import { failedVerdict, type Verdicts } from '../../../aggregate/results/result.js';
import type { Format } from '../../../kst/plan.js';
import { InputError } from '../../../support/errors.js';
import type { CompileOptions } from '../../compiler/compiler.js';
import { openCompiler } from '../../compiler/open-compiler.js';
import type { DirectTarget, JudgeRequest } from '../../target.js';
import { readHeader, type ExpectedDiagnostic } from './header.js';
import { judgeDiagnostics } from './verdict.js';

/**
 * Generating HTML adds the fewest errors of its own. The flag does not change the output; it is there to select the JVM
 * build, because a JavaScript one reads no YAML, gives no warnings and stops at the first error.
 */
const OPTIONS: CompileOptions = { language: 'html', flags: ['--no-auto-read'] };

async function judge({ suite, selected, compiler }: JudgeRequest): Promise<Verdicts> {
  const { addFormat, noFormats } = await import('./faulty-formats.js');
  const verdicts: Verdicts = new Map();
  const faulty = noFormats(suite.root);
  const cases: { name: string; format: Format; expected: ExpectedDiagnostic[] }[] = [];
  for (const { name, file } of suite.compilerErrorCases.filter((each) => selected.includes(each.name))) {
    try {
      const format = addFormat(faulty, file);
      cases.push({ name, format, expected: readHeader(format.text, file) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const failure = { message: error.message, file_name: file, line_num: String(error.place?.line ?? 1) };
      verdicts.set(name, failedVerdict('spec_build_failed', 'invalid_test', failure));
    }
  }
  const formats = cases.map(({ format }) => format);
  const results = await (await compiler(OPTIONS)).compile(formats, faulty, OPTIONS);
  for (const { name, format, expected } of cases) {
    const compiled = results.get(format.id);
    if (compiled) verdicts.set(name, judgeDiagnostics(format.file, expected, compiled));
  }
  return verdicts;
}

export const compilerErrors: DirectTarget = {
  kind: 'direct',
  name: 'compiler-errors',
  language: 'compiler',
  debianPackages: ['default-jdk-headless', 'maven'],
  plan: (suite) => suite.compilerErrorCases.map(({ name }) => name),
  detect: async (host) => ({ versions: { 'stock build': (await openCompiler('jvm', OPTIONS, host)).version } }),
  judge,
};
