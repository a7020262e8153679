import { lstatSync } from 'node:fs';
import { InputError } from '../../support/errors.js';

/** Checks, before any slow work, that a `.kst` may be written there. `remedy` says what to do if one is. */
export function checkKstPath(path: string, remedy: string | undefined): void {
  if (!/\.kst$/i.test(path)) throw new InputError('the name of a test must end in .kst.', { file: path });
  if (remedy !== undefined && lstatSync(path, { throwIfNoEntry: false })) {
    throw new InputError(`this file is there already. ${remedy}`, { file: path });
  }
}
