/** Writes coverage as an LCOV tracefile, which `genhtml`, editors and coverage services read. */
import type { CoveredPart } from './coverage.js';

function groupBy<Key>(parts: readonly CoveredPart[], keyOf: (part: CoveredPart) => Key): Map<Key, CoveredPart[]> {
  const groups = new Map<Key, CoveredPart[]>();
  for (const part of parts) groups.set(keyOf(part), [...(groups.get(keyOf(part)) ?? []), part]);
  return groups;
}

function sumOfHits(parts: readonly CoveredPart[]): number {
  return parts.reduce((sum, { hits }) => sum + hits, 0);
}

/** A line that declares several things is covered only when all of them are. An `if` alone counts each time it is asked. */
function hitsOfLine(parts: readonly CoveredPart[]): number {
  const declared = parts.filter(({ kind }) => kind !== 'branch');
  return declared.length > 0 ? Math.min(...declared.map(({ hits }) => hits)) : sumOfHits(parts);
}

/** The record of one `.ksy`. Each `if` and each switch is a block of branches. */
export function lcovRecord(path: string, parts: readonly CoveredPart[]): string {
  const lines = Array.from(
    groupBy(parts, ({ line }) => line),
    ([line, group]) => ({ line, hits: hitsOfLine(group) }),
  );
  const branches = parts.filter(({ kind }) => kind === 'branch' || kind === 'case');
  const blocks = [...groupBy(branches, ({ kind, owner }) => `${kind} ${owner}`).values()];
  const reached = (items: readonly { hits: number }[]): number => items.filter(({ hits }) => hits > 0).length;
  return [
    'TN:',
    `SF:${path}`,
    // `-` says that the choice was never made at all.
    ...blocks.flatMap((group, block) =>
      group.map(({ line, hits }, branch) => `BRDA:${line},${block},${branch},${sumOfHits(group) > 0 ? hits : '-'}`),
    ),
    `BRF:${branches.length}`,
    `BRH:${reached(branches)}`,
    ...lines.map(({ line, hits }) => `DA:${line},${hits}`),
    `LF:${lines.length}`,
    `LH:${reached(lines)}`,
    'end_of_record\n',
  ].join('\n');
}
