/** The `nim` target: `unittest` modules, in one program with the formats. */
import type { LanguageTarget } from '../../target.js';
import { configuration, FORMAT_FOLDER, MAIN, native, programFiles } from './program.js';
import { DEBIAN_PACKAGES, detect } from './toolchain.js';
import { translate, walker } from './translate.js';

export const nim: LanguageTarget = {
  kind: 'language',
  name: 'nim',
  language: 'nim',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'nim', flags: [] },
  readsAbsentAsZero: true,
  relativeCost: 4,
  formatFolder: FORMAT_FOLDER,
  testCommand: `nim c -r ${MAIN}`,
  translate,
  walker,
  support: (contents, environment) => [configuration(environment.runtime ?? 'runtime'), ...programFiles(contents)],
  // Upstream reports each test program as one case: tpng.
  reportNames: { program: /(?:^|[/\\])t([a-z\d_]+)(?:\.nim\b.*)?$/ },
  native,
  detect,
};
