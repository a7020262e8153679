/**
 * The Go module of a workspace. Upstream's hand-written specs import the formats as `test_formats` and open their data
 * in `../../src`, so the module has that name, and its specs are two folders deep.
 */
import { assetFile, render } from '../../assets.js';
import { releaseOf, type Environment } from '../../host/host.js';
import type { SourceFile } from '../../target.js';

export const ASSETS = 'runners/targets/go/assets';
export const MODULE = 'test_formats';
export const SPEC_FOLDER = `${MODULE}/spec`;
export const RUNTIME_MODULE = 'github.com/kaitai-io/kaitai_struct_go_runtime';
const SUPPORT_FILES = ['assertions.go', 'errors.go', 'values.go', 'walker.go'];

export function runtimeVersion(environment: Environment): string {
  return `v${releaseOf(environment)}.0`;
}

export function moduleFiles(environment: Environment): SourceFile[] {
  const { runtime } = environment;
  const values = {
    RUNTIME_MODULE,
    version: runtimeVersion(environment),
    runtime: runtime === undefined ? null : JSON.stringify(runtime),
  };
  return [
    { path: `${MODULE}/go.mod`, content: render(`${ASSETS}/go.mod.hbs`, values) },
    assetFile(`${ASSETS}/go.sum`, `${MODULE}/go.sum`),
    ...SUPPORT_FILES.map((name) => assetFile(`${ASSETS}/${name}`, `${MODULE}/kst/${name}`)),
  ];
}
