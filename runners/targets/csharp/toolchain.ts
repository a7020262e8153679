/** Chooses between the .NET SDK and Mono, compiles the runtime and the tests, and starts `assets/Driver.cs`. */
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, JobError } from '../../../support/errors.js';
import { upperCamel } from '../../../support/names.js';
import { packagePath } from '../../../support/package-path.js';
import type { Host } from '../../host/host.js';
import { findTool, mustRun, UnavailableError } from '../../host/tools.js';
import type { BuildRequest, BuildResult, Detected } from '../../target.js';
import { layersOf } from '../../codegen/layers.js';
import { readCsharpErrors } from './diagnostics.js';
import { dotnetPlatform } from './dotnet.js';
import { detectMono } from './mono.js';
import { RUNTIME_PACKAGE, runtimeSources, runtimeVersion, type Platform } from './platform.js';

export const ASSETS = 'runners/targets/csharp/assets';
export const SUPPORT_FILES = ['Assertions.cs', 'Values.cs', 'Walker.cs'];

/** Names from outside the `Kaitai` namespace that code inside it uses. A format with such a name would hide them. */
const OUTSIDE_NAMES = new Set(
  'Array Assert BitConverter Console Convert Encoding Exception File Math NUnit Path String System'.split(' '),
);

async function detectPlatform(host: Host): Promise<Platform> {
  const { platform } = host.environment.options;
  if (platform === 'mono') return detectMono(host);
  if (platform !== undefined && platform !== 'dotnet') {
    throw new InputError(`\`options.platform\` of a C# job must be dotnet or mono, but it is \`${platform}\`.`);
  }
  // Where only the runtime is installed, `dotnet --version` fails. The job then takes Mono, unless it asked for .NET.
  const query = { role: 'dotnet', names: ['dotnet'], versionArgs: ['--version'], remedy: 'Install the .NET SDK.' };
  const dotnet = await findTool(host, query).catch((error: unknown) => {
    const isChosen = platform === 'dotnet' || host.environment.tools.dotnet !== undefined;
    if (isChosen || !(error instanceof UnavailableError)) throw error;
  });
  return dotnet ? dotnetPlatform(host, dotnet) : detectMono(host);
}

async function buildRuntime(host: Host, platform: Platform, root: string): Promise<string> {
  const name = 'Kaitai.Struct.Runtime';
  const sources = runtimeSources(root);
  const content = sources.flatMap((path) => [path, host.inputs.digestFile(join(root, path))]);
  const key = [...Object.values(platform.versions), ...host.environment.flags, ...content];
  const folder = await host.cache.folder('build', 'csharp-runtime', key, async (output) => {
    const command = platform.compile({ name, kind: 'runtime', root, sources, references: [], output });
    await mustRun(host, `compile the runtime in ${root}`, command);
  });
  return join(folder, `${name}.dll`);
}

async function build(host: Host, platform: Platform, runtime: string[], request: BuildRequest): Promise<BuildResult> {
  const output = join(request.buildFolder, 'bin');
  const assemblyOf = ({ name }: { name: string }): string => join(output, `${name}.dll`);
  const support = [...SUPPORT_FILES, 'Driver.cs', platform.runner].map((name) => packagePath(ASSETS, name));
  // The driver loads every assembly that it finds there.
  rmSync(output, { recursive: true, force: true });
  const layers = layersOf(request, ({ format }) => OUTSIDE_NAMES.has(upperCamel(format.id)));
  for (const { name, units, below } of layers) {
    const kind = below.length === 0 ? 'program' : 'tests';
    // A spec that defines a processor is among the helpers too.
    const own = [...new Set(units.flatMap(({ files }) => files.map(({ path }) => path)))];
    const sources = kind === 'program' ? [...support, ...own] : own;
    const references = [...runtime, ...below.map(assemblyOf)];
    const finished = await host.exec(
      platform.compile({ name, kind, root: request.workspace, sources, references, output }),
    );
    if (finished.ok) continue;
    if (/\berror NU\d+/.test(finished.output))
      throw new JobError('could not install the NuGet packages', finished.output);
    return { kind: 'failed', log: finished.output, blamed: readCsharpErrors(finished.output, request.workspace) };
  }
  const command = platform.start(assemblyOf(layers[0]), runtime);
  return {
    kind: 'built',
    passes: [{ name: 'test', command: () => command, outOfMemory: /OutOfMemoryException|Out of memory/ }],
  };
}

export async function detectCsharp(host: Host): Promise<Detected> {
  const platform = await detectPlatform(host);
  const { runtime } = host.environment;
  return {
    versions: {
      ...platform.versions,
      runtime:
        runtime === undefined
          ? `${RUNTIME_PACKAGE} ${runtimeVersion(host.environment)}`
          : `folder ${basename(runtime)}`,
    },
    fingerprint: platform.fingerprint,
    async open() {
      const built = runtime === undefined ? [] : [await buildRuntime(host, platform, runtime)];
      return { build: (request) => build(host, platform, built, request) };
    },
  };
}
