/** Gives a job its generated code: from a compiler, or from the folder that `--compiled` names. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../support/errors.js';
import { compiledFolder, hasManifest } from '../compiler/compiled-folder.js';
import type { Compiler } from '../compiler/compiler.js';
import { openCompiler } from '../compiler/open-compiler.js';
import { upstreamCompiled } from '../compiler/upstream-compiled.js';
import type { Host } from '../host/host.js';
import { UnavailableError } from '../host/tools.js';
import { inside } from '../host/write-files.js';
import type { LanguageTarget } from '../target.js';
import type { JobRequest } from './job.js';

function fromFolder(compiled: string, target: LanguageTarget, host: Host): Compiler {
  const own = inside(compiled, target.name);
  if (hasManifest(own)) return compiledFolder(own, target.name);
  const { folder, package: subfolder = '' } = target.upstreamCompiled ?? { folder: target.name };
  const files = join(compiled, folder, subfolder);
  if (existsSync(files) && readdirSync(files).length > 0) {
    return upstreamCompiled(join(compiled, folder), subfolder, () => openCompiler(undefined, target.compile, host));
  }
  if (hasManifest(compiled)) {
    throw new InputError(`--compiled ${compiled} is the folder of one target. Name the folder above it.`);
  }
  const remedy = `Run: kstest compile -t ${target.name}`;
  if (readdirSync(compiled, { withFileTypes: true }).every((entry) => entry.isFile())) {
    throw new InputError(`--compiled ${compiled} holds no compiled formats. ${remedy}`);
  }
  throw new UnavailableError(`${own} holds no compiled formats`, remedy);
}

/** Throws an `UnavailableError` if the compiler or the folder has nothing for this target. */
export async function compilerForJob(
  { compiler, compiled }: Pick<JobRequest, 'compiler' | 'compiled'>,
  target: LanguageTarget,
  host: Host,
): Promise<Compiler> {
  return compiled === undefined ? openCompiler(compiler, target.compile, host) : fromFolder(compiled, target, host);
}
