/** For languages that link through the machine's C compiler. What that lacks is a fault of the machine, not of a test. */
import { isAbsolute } from 'node:path';
import { JobError } from '../../support/errors.js';
import type { Host } from '../host/host.js';
import { UnavailableError } from '../host/tools.js';

/** As GNU ld, LLD, GCC, Clang and a Nim program say it. */
const MISSING_LIBRARY = [
  /(?:cannot find|unable to find library) -l([\w.+-]+)/,
  /fatal error: (\S+\.h): No such file or directory/,
  /fatal error: '(\S+\.h)' file not found/,
  /^could not load: (\S+)/m,
];

/** Debian only recommends the C library's development files with GCC, so they may be missing. */
export async function requireCLibrary(host: Host, cc: string): Promise<void> {
  if (process.platform !== 'linux') return;
  // The compiler prints the name back when it cannot find the file.
  const { ok, stdout } = await host.probe({ program: cc, args: ['-print-file-name=crt1.o'] });
  if (ok && !isAbsolute(stdout.trim())) {
    throw new UnavailableError("the C library's development files were not found", ['libc6-dev']);
  }
}

/** Fails the job if the log says that a C library or header, which hand-written code may use, is not installed. */
export function checkForMissingLibrary(log: string): void {
  const name = MISSING_LIBRARY.map((pattern) => pattern.exec(log)?.[1]).find(Boolean);
  if (name === undefined) return;
  throw new JobError(`the C library or header \`${name}\` was not found. Install the package that provides it.`, log);
}
