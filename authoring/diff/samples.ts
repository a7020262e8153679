/** Finds the files that `diff` compares, and has the reference list the values of each. */
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Constant, Test } from '../../kst/plan.js';
import { ReadError } from '../../kst/reference/errors.js';
import type { Interpreter } from '../../kst/reference/interpreter.js';
import type { Outline } from '../../kst/reference/walk/outline.js';
import { valuesOfReading } from '../../kst/reference/walk/reference-values.js';
import { kindOfPath } from '../../kst/suite/discovery.js';
import type { WalkInput } from '../../runners/engine/walk.js';
import { InputError } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { inputPath } from '../../support/paths.js';

/** What lies beside samples in a suite, and is not one. */
const NOT_SAMPLES = ['**/*.ksy', '**/*.kst', '**/kstest.yaml', '**/known-failures.yaml', '**/test_out/**'];

/** A folder stands for all the files in it and below it, but hidden ones and those of a suite. Each file counts once. */
export function sampleFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    if (kindOfPath(inputPath(path, 'the sample')) === 'file') return [path];
    const found = globSync('**', { cwd: path, ignore: NOT_SAMPLES }).sort(byCodeUnit);
    if (found.length === 0) throw new InputError('this folder holds no sample file.', { file: path });
    return found.map((file) => inputPath(join(path, file), 'the sample'));
  });
  const seen = new Set<string>();
  return files.filter((file) => seen.size < seen.add(realpathSync(file)).size);
}

export interface Sample extends WalkInput {
  /** As the user named it. */
  file: string;
  /** Its place among the samples. */
  index: number;
  /** The error with which the reference's parsing ends. */
  error?: ReadError;
}

export interface SampleSet {
  samples: Sample[];
  /** Files that the reference cannot judge, for a limit or for code that it lacks. */
  unreadable: { file: string; cause: string }[];
}

export interface SampleFormat {
  interpreter: Interpreter;
  outline: Outline;
  id: string;
  params: Constant[];
  memoryMib: number;
}

/** The lists of values go into `folder`, so only one file's values are in memory at a time. */
export function readSamples(format: SampleFormat, files: readonly string[], folder: string): SampleSet {
  const { interpreter, outline, id, params, memoryMib } = format;
  const set: SampleSet = { samples: [], unreadable: [] };
  files.forEach((file, index) => {
    const identity = { kind: 'test', name: file, identifier: 'sample', file: `${id}.kst`, line: 1 } as const;
    const data = { kind: 'file', path: realpathSync(file) } as const;
    const test: Test = { ...identity, format: id, uses: [], data, params, checks: [] };
    try {
      const reading = interpreter.read(id, readFileSync(file), { params, limits: { memoryMib } });
      const expected = valuesOfReading(outline, reading, join(folder, `expected-${index}.txt`));
      set.samples.push({ file, index, test, outline, expected, error: reading.error });
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      set.unreadable.push({ file, cause: error.describe() });
    }
  });
  return set;
}
