/** Finds the JDK, gets the runtime and TestNG, compiles with javac, and starts `assets/Driver.java`. */
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { upperCamel } from '../../../support/names.js';
import { listFiles } from '../../host/folder-content.js';
import { releaseOf, type Host } from '../../host/host.js';
import { mavenPackages, requireMavenPackages, UTF8_LOCALE } from '../../host/packages.js';
import type { Command } from '../../host/process.js';
import { findTool, mustRun, UnavailableError, type Tool } from '../../host/tools.js';
import type { BuildRequest, BuildResult, Detected, Pass } from '../../target.js';
import { layersOf } from '../../codegen/layers.js';
import { readJavacErrors } from './diagnostics.js';

/** The last version that runs on Java 8 without a logging library. Older specs also need its `assertEquals` overloads. */
export const TESTNG_VERSION = '6.14.3';
const OLDEST_JAVA = 8;

/** For a JVM that lives for seconds, the optimizing compiler and the parallel collectors only cost time. */
const SHORT_LIVED = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];
const JAVAC_FLAGS = [
  ...[...SHORT_LIVED, '-Xms256m', '-Xss16m', '-Duser.language=en'].map((flag) => `-J${flag}`),
  ...['-encoding', 'UTF-8', '-proc:none', '-implicit:none', '-nowarn', '-Xmaxerrs', '1000000'],
];

/** Classes of `java.lang` that generated code and processors use. A format with such a name would hide that class. */
const JAVA_LANG_CLASSES = new Set(
  `Boolean Byte Character Class Double Error Exception Float Integer Long Math Number Object Override
   RuntimeException Short String StringBuilder System Thread Throwable`.split(/\s+/),
);

interface Jdk {
  host: Host;
  java: Tool;
  javac: Tool;
}

/** `sources` are relative to `cwd`. Their list is kept beside the classes. */
function javacCommand(jdk: Jdk, cwd: string, sources: string[], classPath: string[], classes: string): Command {
  const list = join(classes, 'sources.txt');
  mkdirSync(classes, { recursive: true });
  writeFileSync(list, sources.map((path) => `"${path.replace(/["\\]/g, '\\$&')}"\n`).join(''));
  const paths = ['-cp', [classes, ...classPath].join(delimiter), '-d', classes];
  const args = [...JAVAC_FLAGS, ...jdk.host.environment.flags, ...paths, `@${list}`];
  return { program: jdk.javac.path, args, cwd, env: UTF8_LOCALE };
}

async function buildRuntime(jdk: Jdk, folder: string): Promise<string> {
  const anchor = 'io/kaitai/struct/KaitaiStream.java';
  const root = ['src/main/java', 'src', '.']
    .map((each) => join(folder, each))
    .find((each) => existsSync(join(each, anchor)));
  if (root === undefined) throw new JobError(`${folder} is not a Java runtime: it has no src/main/java/${anchor}`);
  const sources = listFiles(root).filter((path) => path.startsWith('io/') && path.endsWith('.java'));
  const key = [jdk.javac.output, jdk.host.inputs.digestFolder(join(root, 'io')), ...jdk.host.environment.flags];
  return jdk.host.cache.folder('build', 'java-runtime', key, async (classes) => {
    await mustRun(jdk.host, `compile the runtime in ${folder}`, javacCommand(jdk, root, sources, [], classes));
  });
}

function testPass({ host, java }: Jdk, classPath: string[]): Pass {
  // With a heap below the memory limit, the test that fills it gets an OutOfMemoryError, and the others still run.
  const heap = `-Xmx${Math.max(16, Math.floor(host.memoryLimitMib * 0.6))}m`;
  const flags = [...SHORT_LIVED, heap, '-ea', '-XX:-OmitStackTraceInFastThrow', '-Dfile.encoding=UTF-8'];
  return {
    name: 'test',
    command: () => ({
      program: java.path,
      args: [...flags, '-cp', classPath.join(delimiter), 'kstest.Driver'],
      env: UTF8_LOCALE,
    }),
    outOfMemory: /java\.lang\.OutOfMemoryError|insufficient memory for the Java Runtime/,
  };
}

async function build(jdk: Jdk, libraries: string[], support: string[], request: BuildRequest): Promise<BuildResult> {
  const root = join(request.buildFolder, 'classes');
  // A class left by a failed attempt could stand in for a source that has been dropped since.
  rmSync(root, { recursive: true, force: true });
  const layers = layersOf(request, ({ format }) => JAVA_LANG_CLASSES.has(upperCamel(format.id)));
  for (const layer of layers) {
    const own = layer.units.flatMap((unit) => unit.files.map((file) => file.path));
    const sources = layer.below.length === 0 ? [...support, ...own] : own;
    const classPath = [...layer.below.map(({ name }) => join(root, name)), ...libraries];
    const command = javacCommand(jdk, request.workspace, sources, classPath, join(root, layer.name));
    const { ok, output } = await jdk.host.exec(command);
    if (ok) continue;
    const blamed = readJavacErrors(output);
    if (blamed.some(({ path }) => support.includes(path))) {
      throw new JobError("kstest's support classes do not compile with this JDK and runtime", output);
    }
    return { kind: 'failed', log: output, blamed };
  }
  return { kind: 'built', passes: [testPass(jdk, [...layers.map(({ name }) => join(root, name)), ...libraries])] };
}

/** 8 for `openjdk version "1.8.0_392"`, and 17 for `openjdk version "17.0.15"`. */
function majorVersion({ version }: Tool): number {
  return Number(/version "(?:1\.)?(\d+)/.exec(version)?.[1]);
}

function checkVersions({ host, java, javac }: Jdk): void {
  const [runs, compiles] = [majorVersion(java), majorVersion(javac)];
  if (Math.min(runs, compiles) < OLDEST_JAVA) {
    throw new UnavailableError(`Java ${OLDEST_JAVA} or later was not found`, ['default-jdk-headless']);
  }
  if (compiles > runs && !host.environment.flags.some((flag) => /^--?(release|target)/.test(flag))) {
    throw new UnavailableError(
      `${javac.path} compiles for Java ${compiles}, which ${java.path} (Java ${runs}) cannot run`,
      'Set `tools.java` and `tools.javac` in kstest.yaml to programs of the same JDK.',
    );
  }
}

/** `support` has the paths of kstest's own classes in the workspace. */
export async function detectJava(host: Host, support: string[]): Promise<Detected> {
  const remedy = ['default-jdk-headless'];
  const { runtime, tools } = host.environment;
  // If the job names one of the two tools, take the other from the same JDK: classes of a newer javac do not load in an older JVM.
  const named = tools.java ?? tools.javac;
  const beside = (name: string): string[] => (named && isAbsolute(named) ? [join(dirname(named), name), name] : [name]);
  const [java, javac] = await Promise.all([
    findTool(host, { role: 'java', names: beside('java'), versionArgs: ['-version'], remedy }),
    // `-J-version` answers without loading the compiler.
    findTool(host, { role: 'javac', names: beside('javac'), versionArgs: ['-J-version'], remedy }),
  ]);
  const jdk = { host, java, javac };
  checkVersions(jdk);
  const release = releaseOf(host.environment);
  const testngPackage = [`org.testng:testng:${TESTNG_VERSION}`];
  const runtimePackage = [`io.kaitai:kaitai-struct-runtime:${release}`];
  await requireMavenPackages(host, testngPackage);
  if (runtime === undefined) await requireMavenPackages(host, runtimePackage);
  return {
    versions: {
      java: java.version,
      javac: javac.version,
      testng: TESTNG_VERSION,
      runtime: runtime === undefined ? `kaitai-struct-runtime ${release}` : `folder ${basename(runtime)}`,
    },
    async open() {
      const testng = await mavenPackages(host, testngPackage);
      const kaitai =
        runtime === undefined ? await mavenPackages(host, runtimePackage) : [await buildRuntime(jdk, runtime)];
      return { build: (request) => build(jdk, [...kaitai, ...testng], support, request) };
    },
  };
}
