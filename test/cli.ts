import { pathToFileURL } from 'node:url';
import { execa, type Options } from 'execa';
import { packagePath } from '../support/package-path.js';

/** The command line, run from source, as a program and its first arguments. */
export const KSTEST = [
  process.execPath,
  '--import',
  pathToFileURL(packagePath('node_modules/tsx/dist/loader.mjs')).href,
  packagePath('cli/main.ts'),
] as const;

/** The same sources as one script: see `bundled-command.ts`. */
export const BUNDLED_COMMAND = process.env.KSTEST_TEST_COMMAND!;

/** Runs `kstest` as a user would. A failure is a result, not an exception; `all` has both output streams. */
export function kstest(args: string[], options: Pick<Options, 'cwd' | 'env'> = {}) {
  return execa(process.execPath, [BUNDLED_COMMAND, ...args], {
    ...options,
    reject: false,
    all: true,
    stdin: 'ignore',
  });
}
