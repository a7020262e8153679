/** Which formats a test's source must import. `Test.uses` does not cover assertions that a target has added. */
import { nodesOf } from '../../kst/expression/nodes.js';
import { formatOfType } from '../../kst/expression/types.js';
import type { Test } from '../../kst/plan.js';

/** Ids, the test's own format first. */
export function formatsNamedBy({ format, uses, checks }: Test): string[] {
  const types = checks
    .flatMap(({ actual }) => nodesOf(actual))
    .flatMap((node) => [node.type, ...((node.kind === 'field' && node.field.switched?.cases) || [])]);
  return [...new Set([format, ...uses, ...types.flatMap(formatOfType)])];
}
