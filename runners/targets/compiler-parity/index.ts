/** The `compiler-parity` column: the JVM and JavaScript builds must generate the same code for each format. */
import { failedVerdict, type Verdict, type Verdicts } from '../../../aggregate/results/result.js';
import type { Format, Suite } from '../../../kst/plan.js';
import { nameOfFormat } from '../../../kst/suite/format-sets.js';
import { InputError, JobError } from '../../../support/errors.js';
import type { Compiled, CompileOptions, Compiler, Formats } from '../../compiler/compiler.js';
import { isPublished } from '../../compiler/compiler-choice.js';
import { openCompiler } from '../../compiler/open-compiler.js';
import type { Environment } from '../../host/host.js';
import type { DirectTarget, JudgeRequest } from '../../target.js';
import { findDifference } from './difference.js';

/**
 * The languages that both builds generate, or those that `options.languages` names. A JavaScript build takes no options,
 * so C++ is C++98 and nothing is read-write.
 */
function languagesOf({ options }: Environment, jvm: Compiler, javascript: Compiler): string[] {
  const shared = (javascript.languages ?? []).filter((language) => jvm.languages?.includes(language) ?? true).sort();
  if (shared.length === 0) throw new JobError('the two builds of the compiler name no language that both generate.');
  const chosen = options.languages?.trim().split(/[\s,]+/) ?? shared;
  const unknown = chosen.find((language) => !shared.includes(language));
  if (unknown === undefined) return chosen;
  throw new InputError(`\`options.languages\` of compiler-parity has \`${unknown}\`. It takes: ${shared.join(', ')}.`);
}

/** Opening a build needs a language, and every version has this one. */
const PLAIN: CompileOptions = { language: 'html', flags: [] };

/** With a flag, a published version is opened as its JVM build. */
const NEEDS_JVM: CompileOptions = { ...PLAIN, flags: ['--no-auto-read'] };

interface Outputs {
  language: string;
  jvm: Compiled;
  javascript: Compiled;
}

/** By test name. The ids `a_1` and `a1` have one name in UpperCamelCase, so the second keeps its id. */
function namedFormats(suite: Suite): Map<string, Format> {
  const named = new Map<string, Format>();
  for (const format of suite.formats.values()) {
    if (format.own) named.set(named.has(nameOfFormat(format)) ? format.id : nameOfFormat(format), format);
  }
  return named;
}

function verdictOf({ file }: Format, outputs: readonly Outputs[]): Verdict {
  const differences = outputs.flatMap(({ language, jvm, javascript }) => {
    const difference = findDifference(jvm, javascript);
    return difference ? [{ language, ...difference }] : [];
  });
  const [first] = differences;
  if (first) {
    const { where, jvm, javascript } = first;
    const summary = `${file}: the builds differ for ${differences.map(({ language }) => language).join(', ')}`;
    const message = `${summary}\n  first in ${where}\n  JVM:        ${jvm}\n  JavaScript: ${javascript}`;
    return failedVerdict('failed', 'assertion', { message, file_name: file, expected: jvm, actual: javascript });
  }
  const rejections = outputs.flatMap(({ jvm }) => (jvm.kind === 'rejected' ? [jvm.message] : []));
  if (rejections.length < outputs.length) return { status: 'passed', elapsed: 0 };
  // With no code to compare, agreement proves nothing.
  const message = rejections[0] ?? `${file}: the compiler gave no answer`;
  return failedVerdict('format_build_failed', 'compiler_error', { message, file_name: file });
}

/**
 * The JVM build orders a format's imports by a hash of their paths, so with one spelling of the paths the two builds may
 * agree by chance. Each language therefore gets its own spelling: `a.ksy`, `./a.ksy`, `././a.ksy` and so on.
 */
function respelled(suite: Suite, turn: number): Formats {
  const formats = [...suite.formats].map(([id, format]): [string, Format] => [
    id,
    { ...format, file: './'.repeat(turn) + format.file },
  ]);
  return { ...suite, formats: new Map(formats) };
}

async function judge({ suite, selected, host, compiler, compilerChoice }: JudgeRequest): Promise<Verdicts> {
  // The user's compiler replaces the default build of its kind, and a published version both. Only a JVM build has a launcher.
  const chosen = await compiler(PLAIN);
  const isVersion = compilerChoice !== undefined && isPublished(compilerChoice);
  const jvmBuild = chosen.launcher ? chosen : await openCompiler(isVersion ? compilerChoice : 'jvm', NEEDS_JVM, host);
  const javascriptBuild = chosen.launcher ? await openCompiler('embedded', PLAIN, host) : chosen;
  const wanted = new Set(selected);
  const named = [...namedFormats(suite)].filter(([name]) => wanted.has(name));

  const runs = await Promise.all(
    languagesOf(host.environment, jvmBuild, javascriptBuild).map(async (language, turn) => {
      const sources = respelled(suite, turn);
      const formats = named.flatMap(([, { id }]) => sources.formats.get(id) ?? []);
      const options = { language, flags: [] };
      const builds = [jvmBuild, javascriptBuild];
      return { language, results: await Promise.all(builds.map((build) => build.compile(formats, sources, options))) };
    }),
  );
  const outputsOf = ({ id }: Format): Outputs[] =>
    runs.flatMap(({ language, results }) => {
      const [jvm, javascript] = results.map((byId) => byId.get(id));
      return jvm && javascript ? [{ language, jvm, javascript }] : [];
    });
  return new Map(named.map(([name, format]) => [name, verdictOf(format, outputsOf(format))]));
}

export const compilerParity: DirectTarget = {
  kind: 'direct',
  name: 'compiler-parity',
  language: 'compiler',
  debianPackages: ['default-jdk-headless', 'maven'],
  plan: (suite) => [...namedFormats(suite).keys()],
  async detect(host) {
    const builds = await Promise.all(['jvm', 'embedded'].map((choice) => openCompiler(choice, PLAIN, host)));
    return { versions: { 'stock builds': builds.map(({ version }) => version).join(' and ') } };
  },
  judge,
};
