/** Where each file goes in the workspace, and the files that join them into one Zig module. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { Contents, NativeRules, SourceFile, Unit } from '../../target.js';
import { stringLiteral } from './dialect.js';

export const ASSETS = 'runners/targets/zig/assets';
export const FORMAT_FOLDER = 'formats';
export const SPEC_FOLDER = 'tests';
export const ROOT_FILE = 'all_tests.zig';
export const RUNNER = 'kstest/runner.zig';
/** Upstream's hand-written specs have a folder of their own, since they start in `UPSTREAM_CWD`. */
export const UPSTREAM_SPEC_FOLDER = 'upstream_tests';
/** From here they open their data as `../../src/...`. */
export const UPSTREAM_CWD = 'spec/zig';

const SUPPORT = ['assertions', 'input', 'kstest', 'operations', 'runner', 'value', 'walker'];
/** Upstream's own harness, its link to the compiled formats, and what Zig leaves behind. */
const NOT_OURS = /^(build|tests|test_runner)\.zig$|^(formats|\.zig-cache|zig-out)\//;

/** `png_test.zig` is a spec. Any other file goes beside the formats, which import an opaque type from there. */
export const native: NativeRules = {
  upstreamFolders: ['spec/zig'],
  place(file, layout) {
    if (!file.endsWith('.zig') || (layout === 'upstream' && NOT_OURS.test(file))) return undefined;
    const id = (layout === 'upstream' ? /^tests\/(\w+)_test\.zig$/ : /^(\w+)_test\.zig$/).exec(file)?.[1];
    const name = id === undefined ? undefined : upperCamel(id);
    if (layout !== 'upstream') return { path: `${name ? SPEC_FOLDER : FORMAT_FOLDER}/${file}`, name };
    if (file.startsWith('tests/')) return { path: file.replace('tests', UPSTREAM_SPEC_FOLDER), name };
    return { path: file.includes('/') ? file : `${FORMAT_FOLDER}/${file}` };
  },
};

export function pathsIn(units: readonly Unit[]): string[] {
  return units.flatMap(({ files }) => files.map(({ path }) => path));
}

/** A module's root. It has Zig compile all of each import in `whole`, and collect the tests of each in `specs`. */
export function rootFile(path: string, whole: string[], specs: string[] = []): SourceFile {
  const imports = { whole: whole.map(stringLiteral), specs: specs.map(stringLiteral) };
  return { path, content: render(`${ASSETS}/root.zig.hbs`, imports) };
}

export function moduleFiles({ formats, helpers, specs }: Contents): SourceFile[] {
  return [
    ...SUPPORT.map((name) => assetFile(`${ASSETS}/kstest/${name}.zig`, `kstest/${name}.zig`)),
    rootFile(ROOT_FILE, pathsIn([...helpers, ...formats]), pathsIn(specs)),
  ];
}

/** The root file of the runtime's module, as its `build.zig` names it. */
export function runtimeRoot(folder: string): string {
  const script = join(folder, 'build.zig');
  const text = existsSync(script) ? readFileSync(script, 'utf8') : '';
  const named = /addModule\(\s*"kaitai_struct"[^;]*?b\.path\("([^"]+)"\)/.exec(text)?.[1];
  return join(folder, named ?? 'src/root.zig');
}

export function projectFiles(contents: Contents, runtimeFolder = 'runtime'): SourceFile[] {
  const script = { root: ROOT_FILE, runtime: stringLiteral(runtimeRoot(runtimeFolder)) };
  const hasUpstreamSpecs = contents.specs.some(({ path }) => path.startsWith(`${UPSTREAM_SPEC_FOLDER}/`));
  return [
    ...moduleFiles(contents),
    { path: 'build.zig', content: render(`${ASSETS}/build.zig.hbs`, script) },
    ...(hasUpstreamSpecs ? [{ path: `${UPSTREAM_CWD}/.keep`, content: '' }] : []),
  ];
}
