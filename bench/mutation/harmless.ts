/** Reads `harmless.yaml`, which lists the mutants that no test of a format can notice, each with its reason. */
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { z } from 'zod';
import { DEFAULT_RELEASE } from '../../runners/host/kaitai-release.js';
import { InputError } from '../../support/errors.js';
import { packagePath } from '../../support/package-path.js';
import type { Mutant } from './mutants.js';

const FILE = packagePath('bench/mutation/assets/harmless.yaml');
const PLACE = /^(?<first>\d+)(?:-(?<last>\d+))?(?::(?<column>\d+))?(?: (?<replacement>.+))?$/;

const entries = z.array(z.strictObject({ reason: z.string().min(1), mutants: z.array(z.coerce.string()) }));
const schema = z.strictObject({ release: z.string(), runtimes: z.record(z.string(), entries) });

function covers(pattern: string, mutant: Mutant): boolean {
  const place = PLACE.exec(pattern)?.groups;
  if (!place) return pattern === mutant.within;
  const { first, last = first, column = mutant.column, replacement = mutant.replacement } = place;
  const isOnLines = mutant.line >= Number(first) && mutant.line <= Number(last);
  return isOnLines && mutant.column === Number(column) && mutant.replacement === replacement;
}

/** Those of a runtime's mutants that are listed. */
export function harmlessMutants(language: string, mutants: readonly Mutant[]): Set<Mutant> {
  const { release, runtimes } = schema.parse(parse(readFileSync(FILE, 'utf8')));
  if (release !== DEFAULT_RELEASE) {
    throw new InputError(`its line numbers are those of release ${release}, not of ${DEFAULT_RELEASE}`, { file: FILE });
  }
  const patterns = (runtimes[language] ?? []).flatMap((entry) => entry.mutants);
  return new Set(
    patterns.flatMap((pattern) => {
      const covered = mutants.filter((mutant) => covers(pattern, mutant));
      if (covered.length === 0) throw new InputError(`\`${pattern}\` names no mutant of ${language}`, { file: FILE });
      return covered;
    }),
  );
}
