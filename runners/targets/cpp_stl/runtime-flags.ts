/** Fits the bundled runtime to the compiler that generated the formats. */
import type { Contents } from '../../target.js';
import { textOf } from './source-scan.js';

/** Up to release 0.11 a class declares its variables before their getters. Later compilers put the getters first. */
const ROOT_GETTER_OR_VARIABLE = /\b_root\(\) const\b|\bm__root;/;

/**
 * Up to release 0.11, generated code calls `align_to_byte()` after bit fields. Later compilers leave that to the
 * runtime, and still ask for the same runtime version. A format need not have a bit field, so the two are told apart by
 * the order of declarations, which every header shows. The answer is then the same for any selection of tests.
 */
export function bundledRuntimeFlags({ formats }: Contents): string[] {
  const header = formats[0]?.files.find(({ path }) => path.endsWith('.h'));
  const first = header && ROOT_GETTER_OR_VARIABLE.exec(textOf(header))?.[0];
  return first?.startsWith('_root') ? ['-DKSTEST_RUNTIME_ALIGNS'] : [];
}
