/**
 * For a language that builds whole programs: splits the specs into batches, each built as a program in a folder that
 * holds its own files alone. A batch that built is kept while the engine drops the bad files of the others.
 */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { digest } from '../../support/digest.js';
import { packagePath } from '../../support/package-path.js';
import { writeFiles } from '../host/write-files.js';
import type { Command } from '../host/process.js';
import type { Blame, BuildRequest, BuildResult, Contents, Pass, SourceFile, Spec, Toolchain, Unit } from '../target.js';

const SOURCES = 'sources';

export interface Batch extends Contents {
  /** Absolute. It has the files of the units, and the support files. */
  sources: string;
  /** Absolute. It lasts from one attempt to the next. */
  output: string;
}

export type BatchResult = { log: string } & ({ kind: 'built'; program: string } | { kind: 'failed'; blamed: Blame[] });

/** How to run one spec, in a process of its own. */
export interface Launch extends Command {
  /** It uses no test framework, and passes by running to its end. */
  script?: boolean;
}

export interface BatchRules {
  /** Into how many batches this many specs go. */
  count(specs: number): number;
  /** A spec that must have a program to itself. `needed` has the keys of the units that it is built with. */
  alone?(spec: Spec, needed: ReadonlySet<string>): boolean;
  support(contents: Contents): SourceFile[];
  build(batch: Batch): Promise<BatchResult>;
  launch(program: string, spec: Spec, workspace: string): Launch;
  /** The asset that reads the framework's output; see `assets/process-driver.cjs`. */
  reader: string;
  outOfMemory: RegExp;
}

/** What is remembered of one build folder. */
interface Progress {
  /** By the key of a spec. It never changes, or a built batch would be lost. */
  batchOf: Map<string, string>;
  built: Map<string, { members: string; result: BatchResult }>;
}

function unitsOf({ formats, helpers, specs }: Contents): Unit[] {
  return [...formats, ...helpers, ...specs];
}

/** The files that a build's errors can be blamed on. */
export function pathsOf(contents: Contents): Set<string> {
  return new Set(unitsOf(contents).flatMap((unit) => unit.files.map((file) => file.path)));
}

type Needed = (specs: Spec[]) => Set<string>;

/** Gives the keys of some specs, of every helper, and of all that those need. */
function neededAmong(all: Contents): Needed {
  const byKey = new Map(unitsOf(all).map((unit) => [unit.key, unit]));
  return (specs) => {
    const wanted = specs.flatMap((spec) => spec.wants);
    const needed = new Set([...[...specs, ...all.helpers].map((unit) => unit.key), ...wanted]);
    for (const key of needed) byKey.get(key)?.needs.forEach((need) => needed.add(need));
    return needed;
  };
}

function split(specs: Spec[], neededBy: Needed, rules: BatchRules, { batchOf }: Progress): Map<string, Spec[]> {
  const size = specs.length / rules.count(specs.length);
  const batches = new Map<string, Spec[]>();
  specs.forEach((spec, index) => {
    const alone = rules.alone?.(spec, neededBy([spec]));
    const name = batchOf.get(spec.key) ?? (alone ? `only_${spec.identifier}` : `batch${Math.floor(index / size)}`);
    batchOf.set(spec.key, name);
    batches.set(name, [...(batches.get(name) ?? []), spec]);
  });
  return batches;
}

function stage(folder: string, contents: Contents, support: SourceFile[]): Batch {
  const batch = { ...contents, sources: join(folder, SOURCES), output: join(folder, 'output') };
  rmSync(batch.sources, { recursive: true, force: true });
  mkdirSync(batch.output, { recursive: true });
  writeFiles(batch.sources, [...unitsOf(contents).flatMap((unit) => unit.files), ...support]);
  return batch;
}

function passOf(launches: Record<string, Launch>, buildFolder: string, rules: BatchRules): Pass {
  const text = JSON.stringify(launches, null, 1);
  const table = join(buildFolder, `launches-${digest(text)}.json`);
  writeFileSync(table, text);
  const args = [packagePath('runners/codegen/assets/process-driver.cjs'), packagePath(rules.reader), table];
  return { name: 'test', command: () => ({ program: process.execPath, args }), outOfMemory: rules.outOfMemory };
}

async function buildBatches(request: BuildRequest, rules: BatchRules, progress: Progress): Promise<BuildResult> {
  // The driver takes `sources` out of messages, so that they name files as the workspace does.
  const launches: Record<string, Launch & { sources: string }> = {};
  const neededBy = neededAmong(request);
  const buildOne = async ([name, specs]: [string, Spec[]]): Promise<BatchResult> => {
    const needed = neededBy(specs);
    const formats = request.formats.filter((unit) => needed.has(unit.key));
    const contents = { formats, helpers: request.helpers, specs };
    const members = digest(...unitsOf(contents).map((unit) => unit.key));
    const kept = progress.built.get(name);
    progress.built.delete(name);
    const result =
      kept?.members === members
        ? kept.result
        : await rules.build(stage(join(request.buildFolder, name), contents, rules.support(contents)));
    if (result.kind === 'failed') return result;
    progress.built.set(name, { members, result });
    const sources = join(request.buildFolder, name, SOURCES, sep);
    for (const spec of specs) {
      launches[spec.identifier] = { ...rules.launch(result.program, spec, request.workspace), sources };
    }
    return result;
  };
  const results = await Promise.all([...split(request.specs, neededBy, rules, progress)].map(buildOne));
  const log = results.map((result) => result.log).join('');
  if (results.every((result) => result.kind === 'built')) {
    return { kind: 'built', passes: [passOf(launches, request.buildFolder, rules)], log };
  }
  const blamed = results.flatMap((result) => (result.kind === 'failed' ? result.blamed : []));
  return { kind: 'failed', log, blamed };
}

export function batchToolchain(rules: BatchRules): Toolchain {
  const folders = new Map<string, Progress>();
  return {
    build(request) {
      const progress = folders.get(request.buildFolder) ?? { batchOf: new Map(), built: new Map() };
      folders.set(request.buildFolder, progress);
      return buildBatches(request, rules, progress);
    },
  };
}
