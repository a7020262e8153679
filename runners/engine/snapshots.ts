/** `--update-snapshots`: writes the files that `matches` names, with the values that the reference reads. */
import { existsSync, readFileSync } from 'node:fs';
import { BrokenFormat } from '../../kst/ksy/model.js';
import type { Suite, Test } from '../../kst/plan.js';
import { ReadError } from '../../kst/reference/errors.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { formatProblem, InputError } from '../../support/errors.js';
import { withTemporaryFolder } from '../host/temporary-folder.js';
import { Expectations } from './matches.js';

function snapshotText(expectations: Expectations, test: Test): string {
  const refuse = (cause: string): never => {
    const place = { file: test.file, line: test.matches?.line };
    throw new InputError(`no snapshot was written, since the reference cannot read ${test.name}: ${cause}`, place);
  };
  try {
    return expectations.snapshotFor(test);
  } catch (error) {
    if (error instanceof ReadError) return refuse(error.describe());
    if (error instanceof BrokenFormat) return refuse(formatProblem(error.problem));
    throw error;
  }
}

/**
 * Returns the absolute paths of the snapshots that changed. `tests` are tests of `suite`. When one cannot be made, it
 * throws an `InputError` and writes none.
 */
export function updateSnapshots(suite: Suite, tests: readonly Test[]): Promise<string[]> {
  return withTemporaryFolder(async (folder) => {
    const expectations = new Expectations(suite, folder);
    const texts = new Map<string, string>();
    for (const test of tests) {
      if (test.matches?.kind !== 'snapshot') continue;
      const { path, line } = test.matches;
      const text = snapshotText(expectations, test);
      if ((texts.get(path) ?? text) !== text) {
        throw new InputError('another test names this snapshot too, and has other values.', { file: test.file, line });
      }
      texts.set(path, text);
    }
    // Git may have given a snapshot other line ends, which is no change.
    const isCurrent = (path: string, text: string): boolean =>
      existsSync(path) && readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === text;
    const changed = [...texts].filter(([path, text]) => !isCurrent(path, text));
    for (const [path, text] of changed) writeAtomically(path, text);
    return changed.map(([path]) => path);
  });
}
