/** The `cpp_stl_98` and `cpp_stl_11` targets: Boost.Test, with Valgrind or the sanitizers. */
import { posix } from 'node:path';
import { upperCamel } from '../../../support/names.js';
import { packagePath } from '../../../support/package-path.js';
import { assetFile, render } from '../../assets.js';
import { listFiles } from '../../host/folder-content.js';
import type { Environment } from '../../host/host.js';
import type { Contents, LanguageTarget, NativeRules, SourceFile } from '../../target.js';
import { ANGLE_FLAGS, ASSETS, DEFINES, FOLDERS, isSource, LANGUAGE, SEARCH_FLAGS, type Standard } from './layout.js';
import { bundledRuntimeFlags } from './runtime-flags.js';
import { detect } from './toolchain.js';
import { translateTest, translateWalk } from './translate.js';

function assetFolder(name: string): SourceFile[] {
  return listFiles(packagePath(ASSETS, name)).map((file) => assetFile(`${ASSETS}/${name}/${file}`, `${name}/${file}`));
}

function support(standard: Standard, contents: Contents, { runtime }: Environment): SourceFile[] {
  const { helpers, specs } = contents;
  const sources = [...helpers, ...specs].flatMap(({ files }) => files.map(({ path }) => path)).filter(isSource);
  const makefile = render(`${ASSETS}/Makefile.hbs`, {
    standard,
    runtime: runtime?.replace(/\$/g, '$$$$').replace(/#/g, '\\#') ?? 'runtime',
    flags: [...DEFINES, ...SEARCH_FLAGS, ...(runtime === undefined ? bundledRuntimeFlags(contents) : [])].join(' '),
    nativeFlags: ANGLE_FLAGS.join(' '),
    folders: [...new Set([FOLDERS.formats, FOLDERS.support, ...sources.map((path) => posix.dirname(path))])],
  });
  const bundled = runtime === undefined ? assetFolder('runtime') : [];
  return [{ path: 'Makefile', content: makefile }, ...assetFolder(FOLDERS.support), ...bundled];
}

const place: NativeRules['place'] = (file, layout) => {
  if (!isSource(file) && !/\.(h|hh|hpp|hxx|inc)$/.test(file)) return undefined;
  // kstest brings its own `main`. Upstream keeps custom processors in `prereq/`, which is on its include path.
  if (layout === 'upstream' && file === 'main.cpp') return undefined;
  const path = `${FOLDERS.native}/${layout === 'upstream' ? file.replace(/^prereq\//, '') : file}`;
  const tested = isSource(file) ? /^test_(.+)/.exec(posix.parse(file).name)?.[1] : undefined;
  return { path, name: tested && upperCamel(tested) };
};

function target(name: string, standard: Standard, flags: string[]): LanguageTarget {
  return {
    kind: 'language',
    name,
    language: LANGUAGE,
    mode: 'parse',
    debianPackages: ['g++', 'libboost-test-dev', 'zlib1g-dev', 'valgrind'],
    compile: { language: LANGUAGE, flags },
    relativeCost: 6,
    formatFolder: FOLDERS.formats,
    testCommand: 'make test',
    translate: translateTest,
    walker: translateWalk,
    support: (contents, environment) => support(standard, contents, environment),
    native: { upstreamFolders: [`spec/${name}`], place },
    detect: (host) => detect(host, standard),
  };
}

/** C++98 is the Kaitai compiler's default. It needs no flag, so the embedded build can generate it. */
export const cppStl98 = target('cpp_stl_98', 'c++98', []);
export const cppStl11 = target('cpp_stl_11', 'c++11', ['--cpp-standard', '11']);
