/** A compiler that is started as a command and answers in JSON: the JVM build, from Maven or a user's own. */
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join, posix, relative, resolve, sep } from 'node:path';
import type { Format } from '../../kst/plan.js';
import { digest, digestFile } from '../../support/digest.js';
import { JobError } from '../../support/errors.js';
import type { Host } from '../host/host.js';
import { mavenPackages, UTF8_LOCALE } from '../host/packages.js';
import type { Command } from '../host/process.js';
import { withTemporaryFolder } from '../host/temporary-folder.js';
import { findTool } from '../host/tools.js';
import { secondsFor, type Backend, type BackendResult, type CompilerProblem, type Formats } from './compiler.js';
import { closure } from './imports.js';
import { stage, type Stage } from './staging.js';

const VERSION = '0.11';
const ARTIFACT = `io.kaitai:kaitai-struct-compiler_2.13:${VERSION}`;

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
      // Compiling a format writes its imports too. They go last, so that each file is the one made for its own format.
      const wanted = new Set(formats);
      const sources = closure(formats, suite).filter((format) => wanted.has(format));
      // The order of generated imports depends on their paths, so the temporary folder must not be a part of those.
      const importArgs = staged.importPaths.flatMap((path) => ['-I', relative(staged.root, path) || '.']);
      const files = sources.map(({ file }) => `./${file}`).reverse();
      const command = {
        program,
        args: [...args, '--ksc-json-output', '-t', language, '-d', output, ...importArgs, ...flags, ...files],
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

export async function jvmBackend(host: Host): Promise<Backend> {
  const query = { role: 'java', names: ['java'], versionArgs: ['-version'], remedy: ['default-jdk-headless', 'maven'] };
  const java = await findTool(host, query);
  const launch = async (): Promise<Command> => {
    const classPath = (await mavenPackages(host, [ARTIFACT])).join(delimiter);
    // The run is too short for the optimizing JIT and a parallel collector to pay.
    const tuning = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xss8m', '-Dfile.encoding=UTF-8'];
    return { program: java.path, args: [...tuning, '-cp', classPath, 'io.kaitai.struct.JavaMain'] };
  };
  return {
    version: `${VERSION} (jvm)`,
    fingerprint: digest(ARTIFACT, java.version),
    launcher: launch,
    run: runner(host, launch),
  };
}

/** sbt and the release archives put the jars in `../lib`, and list them in the launcher. Any other could run anything. */
function fingerprintOf(launcher: string): string | undefined {
  const library = join(dirname(realpathSync(launcher)), '..', 'lib');
  const jars = existsSync(library) ? readdirSync(library).filter((name) => name.endsWith('.jar')) : [];
  const main = jars.find((name) => name.includes('kaitai-struct-compiler'));
  if (main === undefined || !readFileSync(launcher).includes(main)) return undefined;
  return digest(digestFile(launcher), ...jars.sort().map((name) => digestFile(join(library, name))));
}

export async function launcherBackend(host: Host, launcher: string): Promise<Backend> {
  const fingerprint = fingerprintOf(launcher);
  const key = fingerprint && digest('compiler version', fingerprint);
  let version = key && (host.cache.read(key) as string | undefined);
  if (!version) {
    const answer = await host.probe({ program: launcher, args: ['--version'] });
    if (!answer.ok) throw new JobError(`the compiler ${launcher} ended with ${answer.ending}`, answer.output);
    version = answer.stdout.trim().split(/\s+/).at(-1) || 'unknown';
    if (key) host.cache.write(key, version);
  }
  const launch = (): Promise<Command> => Promise.resolve({ program: launcher, args: [] });
  return { version: `${version} (own launcher)`, fingerprint, launcher: launch, run: runner(host, launch) };
}
