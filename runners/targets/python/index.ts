/** Python, under unittest: `python` checks assertions, and `python-write` round trips. */
import { JobError } from '../../../support/errors.js';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import { releaseOf, type Environment } from '../../host/host.js';
import type { LanguageTarget, NativeRules, SourceFile } from '../../target.js';
import { viewOf } from '../../codegen/test-view.js';
import { walkerViewOf } from '../../codegen/walker-view.js';
import { classPath, RULES } from './dialect.js';
import { DEBIAN_PACKAGES, detectPython } from './toolchain.js';

const ASSETS = 'runners/targets/python/assets';
export const WALKER_TEMPLATE = `${ASSETS}/walker.py.hbs`;
const STREAMS = ['file', 'bytes', 'mmap'];

interface Variant {
  name: string;
  mode: 'parse' | 'roundtrip';
  /** Packages, named as upstream's hand-written specs import them. */
  formats: string;
  specs: string;
  flags: string[];
}

/** The driver and the assertions, with the packages that hold the formats and the specs. */
export function pythonSupport(formats: string, specs: string, { options }: Environment): SourceFile[] {
  const { stream = 'file' } = options;
  if (!STREAMS.includes(stream)) throw new JobError(`\`options.stream\` must be one of: ${STREAMS.join(', ')}`);
  return [
    assetFile(`${ASSETS}/kstest_driver.py`, 'kstest_driver.py'),
    assetFile(`${ASSETS}/kstest_support.py`, 'kstest_support.py'),
    assetFile(`${ASSETS}/kstest_walker.py`, 'kstest_walker.py'),
    assetFile(`${ASSETS}/formats_package.py`, `${formats}/__init__.py`),
    { path: `${specs}/__init__.py`, content: '' },
    { path: 'kstest_settings.py', content: render(`${ASSETS}/kstest_settings.py.hbs`, { stream, formats }) },
  ];
}

/** `test_*.py` is a spec, and under `write/` one for serialization. Any other module can be imported by its name. */
function nativeRules({ specs, mode }: Variant): NativeRules {
  return {
    upstreamFolders: ['spec/python'],
    place(file, layout) {
      if (!file.endsWith('.py')) return undefined;
      const [, folder = '', name = ''] = /^(?:(.*)\/)?([^/]*)\.py$/.exec(file) ?? [];
      const specFolder = layout === 'upstream' ? specs : mode === 'roundtrip' ? 'write' : '';
      if (/^test_\w+$/.test(name)) {
        return folder === specFolder ? { path: `${specs}/${name}.py`, name: upperCamel(name.slice(5)) } : undefined;
      }
      if (layout !== 'upstream') return { path: `extra/${file}` };
      return file.startsWith('extra/') || (folder === specs && name !== '__init__') ? { path: file } : undefined;
    },
  };
}

function target(variant: Variant): LanguageTarget {
  const { name, mode, formats, specs, flags } = variant;
  return {
    kind: 'language',
    name,
    language: 'python',
    debianPackages: [...DEBIAN_PACKAGES, ...(flags.length > 0 ? ['default-jdk-headless', 'maven'] : [])],
    environments: { bytes: { options: { stream: 'bytes' } }, mmap: { options: { stream: 'mmap' } } },
    mode,
    compile: { language: 'python', flags },
    formatFolder: formats,
    upstreamCompiled: { folder: `python/${formats}` },
    testCommand: `python -m unittest discover -s ${specs} -t .`,
    translate(test, context) {
      const imports = [test.format, ...test.uses].map((id) => ({ module: `${formats}.${id}`, name: upperCamel(id) }));
      const view = { ...viewOf(test, context, RULES), imports };
      const template = mode === 'parse' ? 'test.py.hbs' : 'roundtrip.py.hbs';
      return { path: `${specs}/test_${test.identifier}.py`, content: render(`${ASSETS}/${template}`, view) };
    },
    walker(walk, context) {
      const { format, uses, identifier } = walk.test;
      const imports = [format, ...uses].map((id) => ({ module: `${formats}.${id}`, name: upperCamel(id) }));
      const view = walkerViewOf(walk, context, { ...RULES, typeName: classPath });
      const content = render(WALKER_TEMPLATE, { ...view, imports, schema: null });
      return { path: `${specs}/test_${identifier}.py`, content };
    },
    support: (_contents, environment) => [
      ...pythonSupport(formats, specs, environment),
      ...(mode === 'roundtrip' ? [assetFile(`${ASSETS}/kstest_roundtrip.py`, 'kstest_roundtrip.py')] : []),
    ],
    native: nativeRules(variant),
    detect: (host) =>
      detectPython(host, { requirement: `kaitaistruct==${releaseOf(host.environment)}`, file: 'kaitaistruct.py' }),
  };
}

export const python = target({ name: 'python', mode: 'parse', formats: 'testformats', specs: 'spec', flags: [] });

export const pythonWrite = target({
  name: 'python-write',
  mode: 'roundtrip',
  formats: 'testwrite',
  specs: 'specwrite',
  flags: ['--read-write', '--no-auto-read', '--python-package', 'testwrite'],
});
