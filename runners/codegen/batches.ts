/**
 * For a language that builds whole programs. Splits the specs into batches, and builds each batch as one program in a
 * folder that holds only its own files. Each test then runs in a process of its own. Read `BatchRules` first.
 */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { digest } from '../../support/digest.js';
import { packagePath } from '../../support/package-path.js';
import { withLauncher, type Host } from '../host/host.js';
import type { Command } from '../host/process.js';
import { writeFiles } from '../host/write-files.js';
import type { Blame, BuildRequest, BuildResult, Contents, Pass, SourceFile, Spec, Toolchain, Unit } from '../target.js';

const SOURCES = 'sources';

export interface Batch extends Contents {
  /** An absolute folder with the files of the units, and the support files. */
  sources: string;
  /** An absolute folder that is kept from one attempt to the next. */
  output: string;
  /** The absolute folder that has every file of the job, also those that were dropped. */
  workspace: string;
}

export type BatchResult = { log: string } & ({ kind: 'built'; program: string } | { kind: 'failed'; blamed: Blame[] });

/** How to run one spec. */
export interface Launch extends Command {
  /**
   * The asset that reads the output of the spec's test framework. Without one, the program prints its own result.
   * See `assets/process-driver.cjs`.
   */
  reader?: string;
  /** The spec uses no test framework, and passes by running to its end. */
  script?: boolean;
}

export interface BatchRules {
  /** Batches grow to `fewest` specs before another core gets one, and never beyond `most`. */
  size: { fewest: number; most: number };
  /** Only specs of the same group share a batch. It names a folder. `needed` has the keys of the spec's units. */
  groupOf(spec: Spec, needed: ReadonlySet<string>): string;
  support(contents: Contents): SourceFile[];
  build(batch: Batch): Promise<BatchResult>;
  launch(program: string, spec: Spec, workspace: string, contents: Contents): Launch;
  outOfMemory: RegExp;
}

/** Where one batch is built. */
interface Place {
  folder: string;
  workspace: string;
}

interface BuiltBatch {
  contents: Contents;
  program: string;
}

/** The outcome of one batch. It may have blamed some files, and built the rest. */
interface Outcome {
  log: string;
  blamed: Blame[];
  built?: BuiltBatch;
}

/** What is remembered of one build folder between the engine's attempts. */
interface Progress {
  /** The batch's name, by the key of a spec. A spec never moves, or its built batch could not be reused. */
  batchOf: Map<string, string>;
  built: Map<string, BuiltBatch>;
}

function unitsOf({ formats, helpers, specs }: Contents): Unit[] {
  return [...formats, ...helpers, ...specs];
}

function keysOf(contents: Contents): string {
  return JSON.stringify(unitsOf(contents).map((unit) => unit.key));
}

/** The files that a build's errors can be blamed on. */
export function pathsOf(contents: Contents): Set<string> {
  return new Set(unitsOf(contents).flatMap((unit) => unit.files.map((file) => file.path)));
}

export function handWrittenPaths({ helpers, specs }: Contents): Set<string> {
  return pathsOf({ formats: [], helpers, specs: specs.filter(({ test }) => !test) });
}

export function sourceOf({ content }: SourceFile): string {
  return typeof content === 'string' ? content : Buffer.from(content).toString();
}

/** Returns a function that gives the keys of some specs, of every helper, and of all that those need. */
function neededAmong(all: Contents): (specs: Spec[]) => Set<string> {
  const byKey = new Map(unitsOf(all).map((unit) => [unit.key, unit]));
  return (specs) => {
    const wanted = specs.flatMap((spec) => spec.wants);
    const needed = new Set([...[...specs, ...all.helpers].map((unit) => unit.key), ...wanted]);
    for (const key of needed) byKey.get(key)?.needs.forEach((need) => needed.add(need));
    return needed;
  };
}

/** These specs, with every helper and only the formats that they use. */
function contentsFor(specs: Spec[], all: Contents): Contents {
  const needed = neededAmong(all)(specs);
  return { formats: all.formats.filter((unit) => needed.has(unit.key)), helpers: all.helpers, specs };
}

/** Leaves out the blamed units and all that need them, as the engine will. */
function withoutBlamed(contents: Contents, blamed: Blame[]): Contents {
  const paths = new Set(blamed.map(({ path }) => path));
  const units = unitsOf(contents);
  const dropped = new Set(units.filter(({ files }) => files.some(({ path }) => paths.has(path))).map(({ key }) => key));
  for (const key of dropped) for (const unit of units) if (unit.needs.includes(key)) dropped.add(unit.key);
  const isKept = ({ key }: Unit): boolean => !dropped.has(key);
  const specs = contents.specs.filter(isKept);
  return contentsFor(specs, {
    formats: contents.formats.filter(isKept),
    helpers: contents.helpers.filter(isKept),
    specs,
  });
}

function groupBy(specs: Spec[], nameOf: (spec: Spec) => string): Map<string, Spec[]> {
  const groups = new Map<string, Spec[]>();
  for (const spec of specs) {
    const name = nameOf(spec);
    groups.set(name, [...(groups.get(name) ?? []), spec]);
  }
  return groups;
}

function assignBatches(all: Contents, rules: BatchRules, cores: number): Progress['batchOf'] {
  const neededBy = neededAmong(all);
  const { fewest, most } = rules.size;
  const batchOf = new Map<string, string>();
  for (const [group, specs] of groupBy(all.specs, (spec) => rules.groupOf(spec, neededBy([spec])))) {
    const count = Math.max(Math.ceil(specs.length / most), Math.min(Math.floor(specs.length / fewest), cores));
    specs.forEach(({ key }, index) => batchOf.set(key, `${group}-${Math.floor((index * count) / specs.length)}`));
  }
  return batchOf;
}

function writeBatch({ folder, workspace }: Place, contents: Contents, support: SourceFile[]): Batch {
  const batch = { ...contents, workspace, sources: join(folder, SOURCES), output: join(folder, 'output') };
  rmSync(batch.sources, { recursive: true, force: true });
  mkdirSync(batch.output, { recursive: true });
  writeFiles(batch.sources, [...unitsOf(contents).flatMap((unit) => unit.files), ...support]);
  return batch;
}

/**
 * After a failure, tries again at once without the blamed files, so that no batch waits for another. The engine then
 * drops the same files, asks again, and gets the program that is already built.
 */
async function buildBatch(place: Place, contents: Contents, rules: BatchRules): Promise<Outcome> {
  const result = await rules.build(writeBatch(place, contents, rules.support(contents)));
  if (result.kind === 'built') return { log: result.log, blamed: [], built: { contents, program: result.program } };
  const rest = withoutBlamed(contents, result.blamed);
  if (rest.specs.length === 0 || keysOf(rest) === keysOf(contents)) return result;
  const retry = await buildBatch(place, rest, rules);
  return { log: result.log + retry.log, blamed: [...result.blamed, ...retry.blamed], built: retry.built };
}

function passOf(host: Host, request: BuildRequest, rules: BatchRules, batches: Progress['built']): Pass {
  const launches = [...batches].flatMap(([name, { contents, program }]) =>
    contents.specs.map((spec) => {
      const launch = rules.launch(program, spec, request.workspace, contents);
      // The driver removes `sources` from messages, so that they name files by their paths in the workspace.
      const sources = join(request.buildFolder, name, SOURCES, sep);
      const reader = launch.reader && packagePath(launch.reader);
      return [spec.identifier, { ...launch, ...withLauncher(launch, host.environment), reader, sources }];
    }),
  );
  const text = JSON.stringify(Object.fromEntries(launches), null, 1);
  const table = join(request.buildFolder, `launches-${digest(text)}.json`);
  writeFileSync(table, text);
  const command = {
    program: process.execPath,
    args: [packagePath('runners/codegen/assets/process-driver.cjs'), table],
  };
  return {
    name: 'test',
    command: () => command,
    outOfMemory: rules.outOfMemory,
    parallel: true,
    appliesLauncher: true,
  };
}

async function buildAll(
  host: Host,
  request: BuildRequest,
  rules: BatchRules,
  progress: Progress,
): Promise<BuildResult> {
  const earlier = progress.built;
  progress.built = new Map();
  const batches = groupBy(request.specs, ({ key }) => progress.batchOf.get(key) ?? 'added');
  const outcomes = await Promise.all(
    [...batches].map(async ([name, specs]): Promise<Outcome> => {
      const contents = contentsFor(specs, request);
      const built = earlier.get(name);
      const isReusable = built && keysOf(built.contents) === keysOf(contents);
      const outcome = isReusable
        ? { log: '', blamed: [], built }
        : await buildBatch({ folder: join(request.buildFolder, name), workspace: request.workspace }, contents, rules);
      if (outcome.built) progress.built.set(name, outcome.built);
      return outcome;
    }),
  );
  const log = outcomes.map((outcome) => outcome.log).join('');
  const blamed = outcomes.flatMap((outcome) => outcome.blamed);
  if (blamed.length > 0 || outcomes.some(({ built }) => !built)) return { kind: 'failed', log, blamed };
  return { kind: 'built', passes: [passOf(host, request, rules, progress.built)], log };
}

export function batchToolchain(host: Host, rules: BatchRules): Toolchain {
  const folders = new Map<string, Progress>();
  return {
    build(request) {
      const progress = folders.get(request.buildFolder) ?? {
        batchOf: assignBatches(request, rules, host.parallelism),
        built: new Map(),
      };
      folders.set(request.buildFolder, progress);
      return buildAll(host, request, rules, progress);
    },
  };
}
