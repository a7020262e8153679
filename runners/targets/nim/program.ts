/** The program that holds the formats and the tests: where each file goes, and the files that tie them together. */
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import { sourceOf } from '../../codegen/batches.js';
import type { Contents, NativeRules, SourceFile } from '../../target.js';
import { text } from './names.js';

export const ASSETS = 'runners/targets/nim/assets';
export const MAIN = 'all_tests.nim';
export const FORMAT_FOLDER = 'compiled/nim';
/** Upstream's hand-written specs import formats and open their data by paths relative to this folder. */
export const UPSTREAM_SPECS = 'spec/nim';
const SUPPORT_MODULES = ['support', 'assertions', 'errors', 'operations', 'report', 'values', 'walker', 'wide'];
export const SUPPORT_PATHS = SUPPORT_MODULES.map((name) => `kstest/${name}.nim`);
const READ = /^proc read\*\(_: typedesc\[(\w+)\], io: \w+, root: \w+, parent: \w+(.*)\)/m;

/** A custom processor is imported by its bare name, so it goes beside the formats. */
export const native: NativeRules = {
  upstreamFolders: [UPSTREAM_SPECS],
  place(file, layout) {
    if (!file.endsWith('.nim')) return undefined;
    if (layout === 'side-by-side') {
      const spec = /^test_(\w+)\.nim$/.exec(file)?.[1];
      return spec ? { path: `native/${file}`, name: upperCamel(spec) } : { path: `${FORMAT_FOLDER}/${file}` };
    }
    if (file.startsWith('opaque/')) return { path: `${FORMAT_FOLDER}/${file.slice('opaque/'.length)}` };
    const spec = /^t(\w+)\.nim$/.exec(file)?.[1];
    return { path: `${UPSTREAM_SPECS}/${file}`, name: spec && upperCamel(spec) };
  },
};

export function importPath(file: string): string {
  return text(file.replace(/\.nim$/, ''));
}

/** A module's name must be an identifier. */
export function testPath(identifier: string): string {
  return `tests/${`test_${identifier}`.replace(/_+$|(_)_+/g, '$1')}.nim`;
}

function formatView(file: SourceFile): object {
  const [, type = null, parameters = ''] = READ.exec(sourceOf(file)) ?? [];
  const params = Array.from(parameters.matchAll(/, (\w+):/g), ([, name]) => name);
  return { path: importPath(file.path), type, params };
}

export function configuration(runtime: string): SourceFile {
  return { path: 'config.nims', content: render(`${ASSETS}/config.nims.hbs`, { runtime: text(runtime) }) };
}

export function programFiles({ formats, specs }: Contents): SourceFile[] {
  const view = {
    formats: formats.flatMap((unit) => unit.files).map(formatView),
    specs: specs.map(({ path, test }) => ({ path: importPath(path), identifier: test?.identifier ?? null })),
  };
  return [
    { path: MAIN, content: render(`${ASSETS}/${MAIN}.hbs`, view) },
    ...SUPPORT_PATHS.map((path) => assetFile(`${ASSETS}/${path}`, path)),
  ];
}
