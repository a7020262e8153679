/** Guards the place where a new `.kst` is written. */
import { lstatSync } from 'node:fs';
import { InputError } from '../../support/errors.js';

/** Checks, before any slow work, that a `.kst` may be written there. With a `remedy`, a file that exists is refused with that advice. */
export function checkKstPath(path: string, remedy: string | undefined): void {
  if (!/\.kst$/i.test(path)) throw new InputError('the name of a test must end in .kst.', { file: path });
  if (remedy !== undefined && lstatSync(path, { throwIfNoEntry: false })) {
    throw new InputError(`this file is there already. ${remedy}`, { file: path });
  }
}
