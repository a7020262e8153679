/** The `go` target: functions of `go test`, in one module with the formats. */
import { posix } from 'node:path';
import { upperCamel } from '../../../support/names.js';
import type { LanguageTarget } from '../../target.js';
import { MODULE, moduleFiles, SPEC_FOLDER } from './module.js';
import { detectGo } from './toolchain.js';
import { translate, walker } from './translate.js';

export const go: LanguageTarget = {
  kind: 'language',
  name: 'go',
  language: 'go',
  mode: 'parse',
  debianPackages: ['golang-go'],
  compile: { language: 'go', flags: ['--go-package', MODULE] },
  readsAbsentAsZero: true,
  relativeCost: 2,
  formatFolder: '.',
  upstreamCompiled: { folder: 'go/src', package: MODULE },
  testCommand: `go -C ${MODULE} test ./spec`,
  translate,
  walker,
  support: (_, environment) => moduleFiles(environment),
  native: {
    upstreamFolders: ['spec/go'],
    place(file) {
      const name = posix.basename(file);
      if (name.endsWith('_test.go')) return { path: `${SPEC_FOLDER}/${name}`, name: upperCamel(name.slice(0, -8)) };
      return name.endsWith('.go') ? { path: `${MODULE}/${file}` } : undefined;
    },
  },
  detect: detectGo,
};
