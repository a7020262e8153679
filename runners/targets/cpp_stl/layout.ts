/** Where C++ sources lie in the package and in the workspace, and the flags that find them. */
import { packagePath } from '../../../support/package-path.js';

export type Standard = 'c++98' | 'c++11';

export const LANGUAGE = 'cpp_stl';
export const ASSETS = 'runners/targets/cpp_stl/assets';
export const BUNDLED_RUNTIME = packagePath(ASSETS, 'runtime');

export const FOLDERS = { formats: 'compiled', specs: 'spec', native: 'native', support: 'support' } as const;

/** Kaitai's own runtime needs to be told that iconv and zlib are there. */
export const DEFINES = ['-DBOOST_TEST_DYN_LINK', '-DKS_STR_ENCODING_ICONV', '-DKS_ZLIB'];

/** Not `-I`: with that, a format called `string` would hide the system's `string.h` from every other file. */
export const SEARCH_FLAGS = ['-iquote', FOLDERS.formats, '-iquote', FOLDERS.native, `-I${FOLDERS.support}`];

/** For a hand-written file that says `#include <png.h>`. They override `-iquote`, so no other file gets them. */
export const ANGLE_FLAGS = [`-I${FOLDERS.formats}`, `-I${FOLDERS.native}`];

export function isSource(path: string): boolean {
  return /\.(cpp|cc|cxx)$/.test(path);
}
