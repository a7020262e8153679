/** The `rust` target: `#[test]` functions, in one crate with the formats. */
import type { LanguageTarget } from '../../target.js';
import { crateFiles, FORMAT_FOLDER, manifest, native } from './crate.js';
import { DEBIAN_PACKAGES, detect } from './toolchain.js';
import { translate, walker } from './translate.js';

export const rust: LanguageTarget = {
  kind: 'language',
  name: 'rust',
  language: 'rust',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'rust', flags: [] },
  readsAbsentAsZero: true,
  relativeCost: 4,
  formatFolder: FORMAT_FOLDER,
  testCommand: 'cargo test',
  translate,
  walker,
  support: (contents, environment) => [manifest(environment.runtime ?? 'runtime'), ...crateFiles(contents)],
  native,
  detect,
};
