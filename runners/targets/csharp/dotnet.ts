/** C# on the .NET SDK, which gets NUnit 3 and the runtime from NuGet. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { render } from '../../assets.js';
import type { Environment, Host } from '../../host/host.js';
import type { Tool } from '../../host/tools.js';
import { RUNTIME_PACKAGE, runtimeVersion, type Platform } from './platform.js';

const PACKAGES = { RUNTIME_PACKAGE, NUNIT_VERSION: '3.14.0' };
const QUIET = {
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_CLI_UI_LANGUAGE: 'en',
  DOTNET_NOLOGO: '1',
  MSBUILDTERMINALLOGGER: 'off',
};
/** Leave no build server running, and ignore the `Directory.*` files of the folders above. */
const BUILD_FLAGS = [
  '-nodeReuse:false',
  '-p:UseSharedCompilation=false',
  '-p:ImportDirectoryBuildProps=false',
  '-p:ImportDirectoryBuildTargets=false',
  '-p:ImportDirectoryPackagesProps=false',
];

/** Escapes as `%XX` the characters that are special in XML or in MSBuild's own syntax. */
function escaped(path: string): string {
  return path.replace(/[%$@;?*'"<>&]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
}

/** The project that `dotnet test` runs in what `kstest translate` wrote. */
export function testProject(environment: Environment): string {
  const { runtime } = environment;
  return render('runners/targets/csharp/assets/tests.csproj.hbs', {
    ...PACKAGES,
    runtimeVersion: runtimeVersion(environment),
    runtime: runtime === undefined ? null : escaped(runtime),
  });
}

export function dotnetPlatform(host: Host, dotnet: Tool): Platform {
  return {
    versions: { dotnet: dotnet.version, nunit: PACKAGES.NUNIT_VERSION },
    fingerprint: [],
    runner: 'NUnit3Runner.cs',
    compile({ name, kind, root, sources, references, output }) {
      const cwd = join(output, `${name}-project`);
      const project = render('runners/targets/csharp/assets/assembly.csproj.hbs', {
        ...PACKAGES,
        runtimeVersion: runtimeVersion(host.environment),
        kind,
        framework: `net${dotnet.version.split('.')[0]}.0`,
        packagedRuntime: host.environment.runtime === undefined,
        sources: sources.map((path) => escaped(resolve(root, path))),
        references: references.map((path) => ({ name: basename(path, '.dll'), path: escaped(path) })),
      });
      mkdirSync(cwd, { recursive: true });
      writeFileSync(join(cwd, `${name}.csproj`), project);
      const args = ['build', `${name}.csproj`, '--output', '..', '--verbosity', 'quiet', ...BUILD_FLAGS];
      const env = { ...QUIET, NUGET_PACKAGES: host.cache.toolFolder('packages', 'nuget') };
      return { program: dotnet.path, args: [...args, ...host.environment.flags], cwd, env };
    },
    start: (program) => ({ program: dotnet.path, args: [program], env: QUIET }),
  };
}
