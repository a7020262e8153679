/** Finds the JDK, gets the runtime and TestNG, compiles with javac, and starts `assets/Driver.java`. */
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { upperCamel } from '../../../support/names.js';
import { digestFolder, listFiles } from '../../host/folder-content.js';
import type { Host } from '../../host/host.js';
import { mavenPackages, UTF8_LOCALE } from '../../host/packages.js';
import type { Command } from '../../host/process.js';
import { findTool, mustRun, type Tool } from '../../host/tools.js';
import type { BuildRequest, BuildResult, Detected, Pass } from '../../target.js';
import { layersOf } from '../../codegen/layers.js';
import { readJavacErrors } from './diagnostics.js';

export const RUNTIME_VERSION = '0.11';
/** The last that runs on Java 8 with no logging library, and whose `assertEquals` overloads older specs fit. */
export const TESTNG_VERSION = '6.14.3';

/** For a JVM that lives for seconds, the optimizing compiler and the parallel collectors only cost time. */
const SHORT_LIVED = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];
const JAVAC_FLAGS = [
  ...[...SHORT_LIVED, '-Xms256m', '-Xss16m', '-Duser.language=en'].map((flag) => `-J${flag}`),
  ...['-encoding', 'UTF-8', '-proc:none', '-implicit:none', '-nowarn', '-Xmaxerrs', '1000000'],
];

/** Classes of `java.lang` that generated code and processors name. One of the format's package would hide them. */
const IMPLICIT = new Set(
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
  const key = [jdk.javac.output, digestFolder(join(root, 'io')), ...jdk.host.environment.flags];
  return jdk.host.cache.folder('build', 'java-runtime', key, async (classes) => {
    await mustRun(jdk.host, `compile the runtime in ${folder}`, javacCommand(jdk, root, sources, [], classes));
  });
}

function testPass({ host, java }: Jdk, classPath: string[]): Pass {
  // A heap below the limit lets the JVM report its exhaustion in the test that caused it, and go on.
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
  const layers = layersOf(request, ({ format }) => IMPLICIT.has(upperCamel(format.id)));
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

/** `support` has the paths of kstest's own classes in the workspace. */
export async function detectJava(host: Host, support: string[]): Promise<Detected> {
  const remedy = ['default-jdk-headless'];
  const { runtime, tools } = host.environment;
  // One named tool chooses the whole JDK: classes of a newer javac do not load in an older JVM.
  const named = tools.java ?? tools.javac;
  const beside = (name: string): string[] => (named && isAbsolute(named) ? [join(dirname(named), name), name] : [name]);
  const [java, javac] = await Promise.all([
    findTool(host, { role: 'java', names: beside('java'), versionArgs: ['-version'], remedy }),
    // `-J-version` answers without loading the compiler.
    findTool(host, { role: 'javac', names: beside('javac'), versionArgs: ['-J-version'], remedy }),
  ]);
  const jdk = { host, java, javac };
  return {
    versions: {
      java: java.version,
      javac: javac.version,
      testng: TESTNG_VERSION,
      runtime: runtime === undefined ? `kaitai-struct-runtime ${RUNTIME_VERSION}` : `folder ${basename(runtime)}`,
    },
    async open() {
      const testng = await mavenPackages(host, [`org.testng:testng:${TESTNG_VERSION}`]);
      const kaitai =
        runtime === undefined
          ? await mavenPackages(host, [`io.kaitai:kaitai-struct-runtime:${RUNTIME_VERSION}`])
          : [await buildRuntime(jdk, runtime)];
      return { build: (request) => build(jdk, [...kaitai, ...testng], support, request) };
    },
  };
}
