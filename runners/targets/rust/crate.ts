/** The crate that holds the formats and the tests: where each file goes, and the files that tie them together. */
import { posix } from 'node:path';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { Contents, NativeRules, SourceFile, Spec } from '../../target.js';
import { identifier, text } from './names.js';

export const ASSETS = 'runners/targets/rust/assets';
export const FORMAT_FOLDER = 'formats';
/** Upstream's hand-written specs open their data relative to this folder. */
export const UPSTREAM_CRATE = 'spec/rust';
const HELPER_FOLDER = 'helpers';
const SUPPORT_FILES = ['mod', 'assertions', 'errors', 'operations', 'report', 'values', 'walker'];

export const native: NativeRules = {
  upstreamFolders: [UPSTREAM_CRATE],
  place(file, layout) {
    const upstream = layout === 'upstream';
    const spec = (upstream ? /^tests\/test_(\w+)\.rs$/ : /^test_(\w+)\.rs$/).exec(file)?.[1];
    if (spec) return { path: `${upstream ? UPSTREAM_CRATE : 'native'}/${file}`, name: upperCamel(spec) };
    if (!upstream && /^formats\/\w+\.rs$/.test(file)) return { path: file };
    const helper = (upstream ? /^src\/(?!lib\.rs)(\w+\.rs)$/ : /^(\w+\.rs)$/).exec(file)?.[1];
    return helper ? { path: `${HELPER_FOLDER}/${helper}` } : undefined;
  },
};

/** libtest matches a filter anywhere in a name, so the prefix keeps one module's name from ending with another's. */
export function specModule(spec: Spec): string {
  return `Spec_${spec.identifier}`;
}

/** The file of a module, such as `formats::png`. */
export function pathOfModule(module: string, { specs }: Contents): string {
  if (module.startsWith('formats::')) return `${module.replace('::', '/')}.rs`;
  return specs.find((spec) => specModule(spec) === module)?.path ?? `${HELPER_FOLDER}/${module}.rs`;
}

export function manifest(runtime: string): SourceFile {
  return { path: 'Cargo.toml', content: render(`${ASSETS}/Cargo.toml.hbs`, { runtime: JSON.stringify(runtime) }) };
}

export function crateFiles({ formats, helpers, specs }: Contents): SourceFile[] {
  const paths = [...formats, ...helpers].flatMap((unit) => unit.files.map((file) => file.path));
  const modulesIn = (folder: string, prefix: string): object[] =>
    paths
      .filter((path) => posix.dirname(path) === folder)
      .map((path) => ({ name: identifier(posix.basename(path, '.rs')), path: text(prefix + posix.basename(path)) }));
  const modules = {
    formats: modulesIn(FORMAT_FOLDER, ''),
    helpers: modulesIn(HELPER_FOLDER, `${HELPER_FOLDER}/`),
    specs: specs.map((spec) => ({ name: specModule(spec), path: text(spec.path) })),
    generated: specs
      .filter(({ test }) => test)
      .map((spec) => ({ identifier: spec.identifier, module: specModule(spec) })),
  };
  return [
    { path: 'lib.rs', content: render(`${ASSETS}/lib.rs.hbs`, modules) },
    ...SUPPORT_FILES.map((name) => assetFile(`${ASSETS}/kstest/${name}.rs`, `kstest/${name}.rs`)),
  ];
}
