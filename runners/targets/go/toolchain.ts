/** Finds Go, downloads the modules, builds one test program, and starts it on `assets/driver_test.go.hbs`. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { render } from '../../assets.js';
import { writeFiles } from '../../host/write-files.js';
import type { Host } from '../../host/host.js';
import { executableName } from '../../host/process.js';
import { findTool, mustRun, UnavailableError } from '../../host/tools.js';
import type { BuildRequest, BuildResult, Detected, Pass, Spec } from '../../target.js';
import { clashesAcrossFiles, readGoErrors } from './diagnostics.js';
import { ASSETS, MODULE, moduleFiles, RUNTIME_MODULE, runtimeVersion, SPEC_FOLDER } from './module.js';

/** What the runtime's `go.mod` asks for. */
const OLDEST_MINOR = 23;
const SETTINGS = { GO111MODULE: 'on', GOWORK: 'off', GOTOOLCHAIN: 'local' };
/** `-e` lifts the limit of ten errors, so that one attempt blames every bad file. */
const BUILD_FLAGS = [
  '-mod=mod',
  '-vet=off',
  '-trimpath',
  '-buildvcs=false',
  `-gcflags=${MODULE}/...=-e -N -l -dwarf=false`,
  '-ldflags=-s -w',
];
/** Returns a `GOMODCACHE` with all that a build can need, so that building never goes to the network. */
function downloadModules(host: Host, go: string): Promise<string> {
  const { runtime } = host.environment;
  const pinned = moduleFiles({ ...host.environment, runtime: undefined }).filter(({ path }) => !path.endsWith('.go'));
  const key = pinned.map(({ content }) => String(content));
  if (runtime !== undefined) key.push(readFileSync(join(runtime, 'go.mod'), 'utf8'));
  return host.cache
    .folder('packages', 'go', key, async (folder) => {
      writeFiles(folder, moduleFiles(host.environment));
      const packages = ['./kst', 'github.com/stretchr/testify/assert', 'github.com/stretchr/testify/require'];
      await mustRun(host, 'download the Go modules', {
        program: go,
        args: ['list', '-mod=mod', '-modcacherw', '-buildvcs=false', '-deps', ...packages],
        cwd: join(folder, MODULE),
        env: { ...SETTINGS, GOMODCACHE: join(folder, 'modules') },
      });
      rmSync(join(folder, MODULE), { recursive: true });
    })
    .then((folder) => join(folder, 'modules'));
}

function testFunctions({ files }: Spec): string[] {
  const source = files
    .map(({ content }) =>
      Buffer.from(content)
        .toString()
        .replace(/^\/\*[^]*?\*\//gm, ''),
    )
    .join('\n');
  return Array.from(
    source.matchAll(/^func (Test(?![a-z])\w*)\(\s*\w*\s*\*testing\.T\s*\)/gm),
    ([, name]) => name ?? '',
  );
}

function testPass(program: string): Pass {
  return {
    name: 'test',
    command: (reportFolder) => ({
      program,
      args: ['-test.v', '-test.run=^TestKstestDriver$'],
      env: { KSTEST_GO_LOG: join(reportFolder, 'go-test.log') },
    }),
    outOfMemory: /fatal error: (runtime: )?(out of memory|cannot allocate memory)/,
    crashReport: /^(runtime: goroutine stack exceeds|fatal error: |panic: )/m,
  };
}

/** A module that the code imports and kstest does not provide is no fault of Kaitai. */
function checkForMissingModule(moduleFolder: string, output: string): void {
  const lookup = readGoErrors(output, (file) => file).find(({ message }) => message.includes('GOPROXY=off'));
  if (!lookup?.line) return;
  // Go's message may name another module, which it wanted to search for this one.
  const line = readFileSync(join(moduleFolder, lookup.path), 'utf8').split('\n')[lookup.line - 1] ?? '';
  const name = /"([\w-]+\.[\w./-]+)"/.exec(line)?.[1];
  if (name === undefined) return;
  const remedy =
    "kstest provides only Kaitai's runtime, golang.org/x/text and testify. Copy other code into native/go.";
  throw new JobError(`${lookup.path} needs the Go package ${name}. ${remedy}`, output);
}

/** Go builds whole folders, so the units that are left are copied to one of their own. */
async function build(host: Host, go: string, modules: string, request: BuildRequest): Promise<BuildResult> {
  const { buildFolder, formats, helpers, specs } = request;
  const originals = new Map<string, string>();
  // Go would leave out a format whose id ends in `_test`, `_windows` or the like.
  const renamed = formats
    .flatMap(({ files }) => files)
    .map((file) => {
      const path = posix.normalize(file.path).replace(/\.go$/, '_ksy.go');
      originals.set(path, file.path);
      return { ...file, path };
    });
  const registry = specs.map((spec) => ({ identifier: spec.identifier, functions: testFunctions(spec) }));
  rmSync(join(buildFolder, MODULE), { recursive: true, force: true });
  writeFiles(buildFolder, [
    ...moduleFiles(host.environment),
    ...renamed,
    ...[...helpers, ...specs].flatMap(({ files }) => files),
    { path: `${SPEC_FOLDER}/kstest_driver_test.go`, content: render(`${ASSETS}/driver_test.go.hbs`, { registry }) },
  ]);

  const program = join(buildFolder, executableName('spec'));
  const { ok, output } = await host.exec({
    program: go,
    args: ['test', '-c', '-o', program, ...BUILD_FLAGS, ...host.environment.flags, './spec'],
    cwd: join(buildFolder, MODULE),
    // The modules' checksums were verified when they were downloaded.
    env: { ...SETTINGS, GOMODCACHE: modules, GOPROXY: 'off', GOSUMDB: 'off' },
  });
  if (ok) return { kind: 'built', passes: [testPass(program)] };
  if (output.split(/\r?\n/).some((line) => line === `# ${MODULE}/kst` || line.startsWith(`# ${RUNTIME_MODULE}`))) {
    throw new JobError("the Go runtime does not compile, or kstest's assertions do not compile with it", output);
  }
  checkForMissingModule(join(buildFolder, MODULE), output);
  const pathOf = (file: string): string => originals.get(`${MODULE}/${file}`) ?? `${MODULE}/${file}`;
  // `foo` declares `NewFoo`, and so does `new_foo`. When no file is blamed, the engine builds them apart.
  const isClash = specs.length > 1 && clashesAcrossFiles(output);
  return { kind: 'failed', log: output, blamed: isClash ? [] : readGoErrors(output, pathOf) };
}

export async function detectGo(host: Host): Promise<Detected> {
  const go = await findTool(host, { role: 'go', names: ['go'], versionArgs: ['version'], remedy: ['golang-go'] });
  const minor = /\bgo1\.(\d+)/.exec(go.version)?.[1];
  if (Number(minor) < OLDEST_MINOR) {
    throw new UnavailableError(
      `Go 1.${minor} is too old for Kaitai's runtime`,
      `Install Go 1.${OLDEST_MINOR} or newer from go.dev, and put it on the PATH or under \`tools.go\` in kstest.yaml.`,
    );
  }
  const { runtime } = host.environment;
  if (runtime !== undefined && !existsSync(join(runtime, 'go.mod'))) {
    throw new JobError(`${runtime} is not Kaitai's Go runtime: it has no go.mod`);
  }
  return {
    versions: {
      go: go.version,
      runtime:
        runtime === undefined
          ? `kaitai_struct_go_runtime ${runtimeVersion(host.environment)}`
          : `folder ${basename(runtime)}`,
    },
    fingerprint: ['GOARCH', 'GOEXPERIMENT', 'GOFLAGS'].map((name) => process.env[name] ?? ''),
    async open() {
      const modules = await downloadModules(host, go.path);
      return { build: (request) => build(host, go.path, modules, request) };
    },
  };
}
