/** The `cpp_stl_98` and `cpp_stl_11` targets: Boost.Test, then Valgrind. */
import { posix } from 'node:path';
import type { Constant, Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { packagePath } from '../../../support/package-path.js';
import { assetFile, render } from '../../assets.js';
import { listFiles } from '../../host/folder-content.js';
import type { Environment } from '../../host/host.js';
import type { Contents, LanguageTarget, NativeRules, SourceFile, TranslateContext } from '../../target.js';
import { viewOf } from '../../codegen/test-view.js';
import { declaredLiteral, dialect, filled, spellActual, spellErrorTest } from './dialect.js';
import { ANGLE_FLAGS, ASSETS, DEFINES, FOLDERS, isSource, SEARCH_FLAGS, type Standard } from './layout.js';
import { detect } from './toolchain.js';
import { arrayOf, className, declaredType } from './types.js';

const LANGUAGE = 'cpp_stl';

/** The object keeps only a pointer to an array that it is given, so that needs a variable. */
function parameter({ type, value }: Constant, index: number): { argument: string; variable?: object } {
  if (type.kind !== 'array' || value.kind !== 'array') return { argument: declaredLiteral(value, type) };
  const [name, container] = [`parameter${index + 1}`, arrayOf(declaredType(type.element))];
  const items = value.items.map((item) => declaredLiteral(item, type.element));
  return { argument: `${name}.get()`, variable: { type: container, name, value: filled(container, items) } };
}

function translate(test: Test, context: TranslateContext): SourceFile {
  const view = viewOf(test, context, { language: LANGUAGE, dialect, exception: spellErrorTest });
  const parameters = test.params.map(parameter);
  const content = render(`${ASSETS}/test.cpp.hbs`, {
    ...view,
    headers: [test.format, ...test.uses].map((id) => `${id}.h`),
    rootClass: className([test.format]),
    arguments: parameters.map(({ argument }) => argument),
    arrays: parameters.flatMap(({ variable }) => variable ?? []),
    checks: view.checks.map((check) => {
      if (check.kind === 'equal') return { ...check, actual: spellActual(check.source.actual, check.as) };
      if (check.kind === 'throws') return check;
      return { ...check, actual: spellActual(check.source.actual), expected: 'kstest::value()' };
    }),
  });
  return { path: `${FOLDERS.specs}/test_${test.identifier}.cpp`, content };
}

function assetFolder(name: string): SourceFile[] {
  return listFiles(packagePath(ASSETS, name)).map((file) => assetFile(`${ASSETS}/${name}/${file}`, `${name}/${file}`));
}

function support(standard: Standard, { helpers, specs }: Contents, { runtime }: Environment): SourceFile[] {
  const sources = [...helpers, ...specs].flatMap(({ files }) => files.map(({ path }) => path)).filter(isSource);
  const makefile = render(`${ASSETS}/Makefile.hbs`, {
    standard,
    runtime: runtime?.replace(/\$/g, '$$$$').replace(/#/g, '\\#') ?? 'runtime',
    flags: [...DEFINES, ...SEARCH_FLAGS].join(' '),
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
    formatFolder: FOLDERS.formats,
    testCommand: 'make test',
    translate,
    support: (contents, environment) => support(standard, contents, environment),
    native: { upstreamFolders: [`spec/${name}`], place },
    detect: (host) => detect(host, standard),
  };
}

/** C++98 is the compiler's default, so the embedded build serves it. */
export const cppStl98 = target('cpp_stl_98', 'c++98', []);
export const cppStl11 = target('cpp_stl_11', 'c++11', ['--cpp-standard', '11']);
