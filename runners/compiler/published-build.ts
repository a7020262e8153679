/** A published version of the compiler: its JavaScript build from npm, or its JVM build from Maven. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError, JobError } from '../../support/errors.js';
import type { Host } from '../host/host.js';
import { DEFAULT_RELEASE } from '../host/kaitai-release.js';
import { findNpm, npmPackages } from '../host/packages.js';
import type { Backend, CompileOptions } from './compiler.js';
import { embeddedBackend, NPM_PACKAGE, packagedBackend } from './javascript-build.js';
import { jvmBackend } from './jvm-build.js';

const NO_SUCH_VERSION = /\b(ETARGET|E404)\b/;

function notPublished(choice: string): InputError {
  const list = `\`npm view ${NPM_PACKAGE} versions\` lists those that it has`;
  return new InputError(`the npm registry has no version \`${choice}\` of the Kaitai compiler. ${list}.`);
}

/** The tag moves, so the registry is asked in every run. */
async function versionTaggedNext(host: Host): Promise<string> {
  const npm = await findNpm(host);
  const answer = await host.probe({ program: npm.path, args: ['view', `${NPM_PACKAGE}@next`, 'version'] });
  const version = answer.stdout.trim();
  if (answer.ok && version !== '') return version;
  if (answer.ok || NO_SUCH_VERSION.test(answer.output)) throw notPublished('next');
  throw new JobError(`could not ask npm which compiler is \`next\`: it ended with ${answer.ending}`, answer.output);
}

async function npmBackend(host: Host, version: string): Promise<Backend> {
  if (version === `${DEFAULT_RELEASE}.0`) return embeddedBackend(host);
  const modules = await npmPackages(host, [`${NPM_PACKAGE}@${version}`]).catch((error: unknown) => {
    throw error instanceof JobError && NO_SUCH_VERSION.test(error.log) ? notPublished(version) : error;
  });
  return packagedBackend(host, createRequire(import.meta.url).resolve(join(modules, NPM_PACKAGE)), 'npm');
}

/** `choice` is `next` or a version. Maven has releases only, so a snapshot is always the JavaScript build. */
export async function publishedBackend(host: Host, choice: string, { flags }: CompileOptions): Promise<Backend> {
  const version = choice === 'next' ? await versionTaggedNext(host) : choice.replace(/^\d+\.\d+$/, '$&.0');
  const isRelease = !version.includes('-');
  return flags.length > 0 && isRelease ? jvmBackend(host, version.replace(/\.0$/, '')) : npmBackend(host, version);
}
