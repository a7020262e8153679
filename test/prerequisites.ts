/** What a test may lack on a given machine, and how it says so. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import which from 'which';
import { packagePath } from '../support/package-path.js';

/** Skips with the reason. `.ci/run` installs everything, so there a missing prerequisite is a failure. */
export function skipFor(context: TestContext, reason: string): never {
  if (process.env.KSTEST_REQUIRE_ALL) throw new Error(`missing prerequisite: ${reason}`);
  return context.skip(reason);
}

/** A path in the shared data, which lies beside the checkout. */
export function needShared(context: TestContext, ...parts: string[]): string {
  const path = packagePath('..', 'shared', ...parts);
  if (existsSync(path)) return path;
  const reason = `../shared/${parts.join('/')} is not there`;
  return process.env.KSTEST_WITHOUT_SHARED ? context.skip(reason) : skipFor(context, reason);
}

export function needTool(context: TestContext, name: string): string {
  return which.sync(name, { nothrow: true }) ?? skipFor(context, `${name} is not installed`);
}

/** `$KSTEST_RUNTIMES/<language>`: a runtime that no package manager serves. */
export function runtimeFolder(language: string): string | undefined {
  const folder = process.env.KSTEST_RUNTIMES && join(process.env.KSTEST_RUNTIMES, language);
  return folder && existsSync(folder) ? folder : undefined;
}

/** Kaitai's runtime if it is at hand, else the small one of our own in `test/targets/stand-ins/`. */
export function runtimeOrStandIn(language: string): string {
  return runtimeFolder(language) ?? packagePath('test/targets/stand-ins', language);
}

/** For a test that says something about Kaitai's own runtime. */
export function needRuntime(context: TestContext, language: string): string {
  return runtimeFolder(language) ?? context.skip(`no runtime folder at $KSTEST_RUNTIMES/${language}`);
}
