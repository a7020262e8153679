/** What the C# toolchain asks of the .NET SDK or of Mono. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { listFiles } from '../../host/folder-content.js';
import { releaseOf, type Environment } from '../../host/host.js';
import type { Command } from '../../host/process.js';

export const RUNTIME_PACKAGE = 'KaitaiStruct.Runtime.CSharp';

/** The version of the runtime's NuGet package, which always has three parts. */
export function runtimeVersion(environment: Environment): string {
  return releaseOf(environment).replace(/^\d+\.\d+$/, '$&.0');
}

export interface Assembly {
  name: string;
  /** Only the program that holds the driver has an entry point. */
  kind: 'runtime' | 'tests' | 'program';
  /** The absolute folder that `sources` are resolved from. */
  root: string;
  sources: string[];
  /** Absolute paths of other assemblies. */
  references: string[];
  /** The absolute folder that gets `<name>.dll`. */
  output: string;
}

export interface Platform {
  versions: Record<string, string>;
  fingerprint: string[];
  /** The asset that runs a fixture through this platform's NUnit. */
  runner: string;
  /** Writes what the compiler reads beside the sources, and returns the compiler's command. */
  compile(assembly: Assembly): Command;
  start(program: string, references: string[]): Command;
}

/** The sources of a runtime folder, relative to it: those beside `KaitaiStream.cs`, and not its tests. */
export function runtimeSources(folder: string): string[] {
  if (!existsSync(join(folder, 'KaitaiStream.cs'))) {
    throw new JobError(`${folder} is not a C# runtime: it has no KaitaiStream.cs`);
  }
  return listFiles(folder, (path) => !path.endsWith('.cs'));
}
