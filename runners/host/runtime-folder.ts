/** Says which files in a runtime folder are not the runtime. */
import { join } from 'node:path';

/** What a runtime's own tools leave in its folder. No target builds from these. */
const BUILD_OUTPUT = /^(target|node_modules\/\.cache|test_out)$/;
const CACHE_AREA = /(^|\/)kstest-(build|packages)$/;

/** kstest's output or cache may lie inside the runtime's checkout, and they change with every run. */
export function skippedInRuntime(runtime: string, outputFolder?: string): (path: string) => boolean {
  return (path) => BUILD_OUTPUT.test(path) || CACHE_AREA.test(path) || join(runtime, path) === outputFolder;
}
