/** A compiler that is started as a command and answers in JSON: the JVM build, from Maven or a user's own. */
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, join, posix, relative, resolve, sep } from 'node:path';
import type { Format } from '../../kst/plan.js';
import { digest } from '../../support/digest.js';
import { JobError } from '../../support/errors.js';
import { packagePath } from '../../support/package-path.js';
import type { Host } from '../host/host.js';
import { DEFAULT_RELEASE } from '../host/kaitai-release.js';
import { mavenPackages, requireMavenPackages, UTF8_LOCALE } from '../host/packages.js';
import type { Command } from '../host/process.js';
import { withTemporaryFolder } from '../host/temporary-folder.js';
import { findTool, type Tool } from '../host/tools.js';
import { isOlder, jarFolderOf } from './compiler-choice.js';
import { secondsFor, type Backend, type BackendResult, type CompilerProblem, type Formats } from './compiler.js';
import { closure } from './imports.js';
import { embeddedBackend } from './javascript-build.js';
import { stage, type Stage } from './staging.js';

const MAIN_CLASS = 'io.kaitai.struct.JavaMain';
/** The run is too short to gain from the optimizing JIT or a parallel collector. */
const JVM_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xss8m', '-Dfile.encoding=UTF-8'];
/** An artifact's name holds the version of Scala that built it. Releases after this one have 2.13. */
const LAST_WITH_SCALA_2_12 = '0.10';

interface Complaint {
  file?: string;
  path?: string[];
  line?: number;
  col?: number;
  message: string;
}

/** What `--ksc-json-output` says of one source file. `output` is by language, then by format. */
interface Report {
  errors?: Complaint[];
  warnings?: Complaint[];
  firstSpecName?: string;
  output?: Record<string, Record<string, { files?: { fileName: string }[]; errors?: Complaint[] }>>;
}

function parseReports(stdout: string): Record<string, Report | undefined> | undefined {
  try {
    // The compiler leaves the control characters in a message unescaped.
    // eslint-disable-next-line no-control-regex
    const json = stdout.replace(/[\0-\x1f]/g, ' ');
    return JSON.parse(json.slice(json.indexOf('{"'))) as Record<string, Report>;
  } catch {
    return undefined;
  }
}

function resultOf(format: Format, report: Report, suite: Formats, staged: Stage, output: string): BackendResult {
  const top = staged.root.slice(0, staged.root.length - suite.root.replace(/^\w:/, '').length);
  const problemOf = ({ file, path = [], line, col, message }: Complaint): CompilerProblem => {
    // A failure in generating code names the format by its id, not its file.
    const named = file?.endsWith('.ksy') && relative(staged.root, resolve(staged.root, file)).replaceAll(sep, '/');
    const place = { file: named || (suite.formats.get(file ?? '')?.file ?? format.file), line, column: col };
    return { ...place, path, message: message.replaceAll(top, '') };
  };
  const own = Object.values(report.output ?? {})[0]?.[report.firstSpecName ?? ''];
  if (!own?.files) return { errors: (report.errors ?? own?.errors ?? []).map(problemOf) };
  const files = own.files.map(({ fileName }) => ({
    path: posix.join('.', fileName),
    content: readFileSync(join(output, fileName), 'utf8'),
  }));
  return { files, warnings: (report.warnings ?? []).map(problemOf) };
}

function runner(host: Host, launch: () => Promise<Command>): Backend['run'] {
  return (formats, suite, { language, flags }) =>
    withTemporaryFolder(async (folder) => {
      const { program, args } = await launch();
      const staged = stage(formats, suite, join(folder, 'in'));
      const output = join(folder, 'out');
      // Compiling a format writes the files of its imports too. Imports are compiled last, so that their own output is kept.
      const wanted = new Set(formats);
      const sources = closure(formats, suite).filter((format) => wanted.has(format));
      // The order of generated imports depends on their paths, so the temporary folder must not be a part of those.
      const importArgs = staged.importPaths.flatMap((path) => ['-I', relative(staged.root, path) || '.']);
      const files = sources.map(({ file }) => `./${file}`).reverse();
      // The launcher that sbt writes would take a short `-d` for its own debug flag.
      const command = {
        program,
        args: [...args, '--ksc-json-output', '-t', language, '--outdir', output, ...importArgs, ...flags, ...files],
        cwd: staged.root,
        env: { ...UTF8_LOCALE, KSPATH: undefined },
      };
      const { ending, killed, stdout, output: log } = await host.exec(command, secondsFor(formats));
      const reports = killed ? undefined : parseReports(stdout);
      if (!reports) return { kind: 'died', ending, killed, log };
      const results = formats.flatMap((format) => {
        const report = reports[`./${format.file}`];
        return report ? [[format.id, resultOf(format, report, suite, staged, output)] as const] : [];
      });
      return { kind: 'finished', results: new Map(results) };
    });
}

/** Reads the compiler's `--help`. Of a program that prints something else, nothing is known. */
function offersIn(help: string): Backend['offers'] {
  const languages = /target languages \(([^)]*)\)/.exec(help)?.[1]?.split(/,\s*/);
  return languages ? { languages, flags: help.match(/--[a-z][\w-]*/g) ?? [] } : {};
}

/**
 * Flags that make the JVM map the compiler's classes from an archive, which halves its start. The archive is recorded
 * once, while a sample is compiled. A JVM before 13 records none, and one that rejects it starts as usual.
 */
async function classArchiveFlags(host: Host, java: Tool, classPath: string): Promise<string[]> {
  const archiveIn = (folder: string): string => join(folder, 'classes.jsa');
  const record = (folder: string): Promise<void> =>
    withTemporaryFolder(async (output) => {
      const jvm = [...JVM_FLAGS, `-XX:ArchiveClassesAtExit=${archiveIn(folder)}`, '-cp', classPath, MAIN_CLASS];
      const sample = packagePath('runners/compiler/assets/sample.ksy');
      const args = [...jvm, '--ksc-json-output', '-t', 'all', '--outdir', output, sample];
      const { killed, ending } = await host.exec({ program: java.path, args, env: UTF8_LOCALE });
      if (killed) throw new JobError(`${java.path} ended with ${ending}`);
    });
  const archive = archiveIn(await host.cache.folder('packages', 'jvm-classes', [java.output, classPath], record));
  return existsSync(archive) ? [`-XX:SharedArchiveFile=${archive}`, '-Xlog:cds*=off'] : [];
}

async function helpOf(host: Host, { program, args }: Command): Promise<string> {
  return (await host.probe({ program, args: [...args, '--help'], env: UTF8_LOCALE })).output;
}

/** A release from Maven, such as `0.10`. The default one is not fetched until it has work. */
export async function jvmBackend(host: Host, release = DEFAULT_RELEASE): Promise<Backend> {
  const remedy = ['default-jdk-headless', 'maven'];
  const java = await findTool(host, {
    role: 'java',
    names: ['java'],
    versionArgs: ['-version'],
    env: UTF8_LOCALE,
    remedy,
  });
  const scala = isOlder(LAST_WITH_SCALA_2_12, release) ? '2.13' : '2.12';
  const artifact = `io.kaitai:kaitai-struct-compiler_${scala}:${release}`;
  await requireMavenPackages(host, [artifact]);
  const launch = async (): Promise<Command> => {
    const classPath = (await mavenPackages(host, [artifact])).map((jar) => realpathSync(jar)).join(delimiter);
    const archive = await classArchiveFlags(host, java, classPath);
    return { program: java.path, args: [...JVM_FLAGS, ...archive, '-cp', classPath, MAIN_CLASS] };
  };
  const offers =
    release === DEFAULT_RELEASE
      ? { languages: (await embeddedBackend(host)).offers.languages }
      : await host.cache.value('packages', 'compiler', [artifact], async () =>
          offersIn(await helpOf(host, await launch())),
        );
  const fingerprint = digest(artifact, java.version);
  return { version: `${release} (jvm)`, fingerprint, offers, launcher: launch, run: runner(host, launch) };
}

/** Only a launcher that lists its jars, as sbt's does, has a fingerprint. Any other could run anything. */
function fingerprintOf({ inputs }: Host, launcher: string): string | undefined {
  inputs.track(launcher);
  const library = jarFolderOf(realpathSync(launcher));
  const jars = existsSync(library) ? readdirSync(library).filter((name) => name.endsWith('.jar')) : [];
  const main = jars.find((name) => name.includes('kaitai-struct-compiler'));
  if (main === undefined || !readFileSync(launcher).includes(main)) return undefined;
  inputs.track(library);
  return digest(inputs.digestFile(launcher), ...jars.sort().map((name) => inputs.digestFile(join(library, name))));
}

export async function launcherBackend(host: Host, launcher: string): Promise<Backend> {
  const command = { program: launcher, args: [] };
  const describe = async (): Promise<Pick<Backend, 'version' | 'offers'>> => {
    const asked = host.probe({ program: launcher, args: ['--version'], env: UTF8_LOCALE });
    const [answer, help] = await Promise.all([asked, helpOf(host, command)]);
    if (!answer.ok) throw new JobError(`the compiler ${launcher} ended with ${answer.ending}`, answer.output);
    return {
      version: `${answer.stdout.trim().split(/\s+/).at(-1) || 'unknown'} (own launcher)`,
      offers: offersIn(help),
    };
  };
  const fingerprint = fingerprintOf(host, launcher);
  const described = await (fingerprint ? host.cache.value('build', 'compiler', [fingerprint], describe) : describe());
  const launch = (): Promise<Command> => Promise.resolve(command);
  return { ...described, fingerprint, launcher: launch, run: runner(host, launch) };
}
