/** Compiles a job's sources in groups, finds the files at fault in a group that fails, and links one program. */
import { writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { halves } from '../../../support/halves.js';
import { render } from '../../assets.js';
import { executableName, type Finished } from '../../host/process.js';
import type { Blame, BuildRequest, BuildResult, Toolchain } from '../../target.js';
import { compileCommand, librariesOf, linkCommand } from './cxx.js';
import { compileBlame, filesNamed, linkBlames } from './diagnostics.js';
import { groupSources, sourceStages, type Source } from './grouping.js';
import type { Kit } from './kit.js';
import { ANGLE_FLAGS, ASSETS, SEARCH_FLAGS } from './layout.js';
import { passesFor } from './passes.js';
import { allSettledFirst, cachedPrebuilt, isolatedPrebuilt, type Prebuilt, type Prelude } from './prebuilt.js';
import { bundledRuntimeFlags } from './runtime-flags.js';

const PROGRAM = executableName('tests');

interface GroupOptions {
  /** Whether the generated tests of its formats share the unit. Those that do not are compiled in the next stage. */
  withTests: boolean;
  /** A failed unit gives no object, so what the compiler does after the first error is mostly wasted. */
  stopsAtFirstError: boolean;
}

function ownFiles({ path, header }: Source): string[] {
  return header === undefined ? [path] : [path, header];
}

/** One build folder. It keeps its objects from one attempt to the next. */
class Build {
  /** The paths of the sources in each object, by the object's path in the workspace. */
  private readonly objects = new Map<string, string[]>();
  private count = 0;
  private log: string[] = [];
  private blamed: Blame[] = [];

  constructor(
    private readonly kit: Kit,
    private readonly prebuilt: Prebuilt,
    private readonly workspace: string,
    /** Relative to the workspace. */
    private readonly folder: string,
  ) {}

  async attempt(request: BuildRequest): Promise<BuildResult> {
    this.log = [];
    this.blamed = [];
    const runtimeFlags = this.kit.host.environment.runtime === undefined ? bundledRuntimeFlags(request) : [];
    // The order is that of the queue of processes: the formats wait for the prelude, and only the link for the objects.
    const prelude = this.prebuilt.preludes?.runtime.flags();
    const objects = this.prebuilt.objects(runtimeFlags);
    const compiled = this.compileAll(request);
    // A broken runtime fails the job, so its error must come before any other.
    await allSettledFirst<unknown>([objects, Promise.resolve(prelude), compiled]);
    if (!(await compiled) || !(await this.link(await objects))) {
      return { kind: 'failed', log: this.log.join('\n'), blamed: this.blamed };
    }
    const passes = passesFor(this.kit, join(this.workspace, this.folder, PROGRAM), request);
    return { kind: 'built', passes, log: this.log.join('\n') };
  }

  private async compileAll(request: BuildRequest): Promise<boolean> {
    const stages = sourceStages(request);
    const wanted = new Set(stages.flat().map(({ path }) => path));
    for (const [object, paths] of this.objects) {
      if (!paths.every((path) => wanted.has(path))) this.objects.delete(object);
    }
    for (const stage of stages) {
      const missing = this.notCompiled(stage);
      const groups = request.isolate ? missing.map((each) => [each]) : groupSources(missing, this.kit.host.parallelism);
      const options = { withTests: !request.isolate, stopsAtFirstError: true };
      await allSettledFirst(groups.map((group) => this.compileGroup(group, options)));
      if (this.notCompiled(stage).length > 0) return false;
    }
    return true;
  }

  private notCompiled(sources: Source[]): Source[] {
    const compiled = new Set([...this.objects.values()].flat());
    return sources.filter(({ path }) => !compiled.has(path));
  }

  /** Only a file that fails alone is ever blamed, so neither a verdict nor its message depends on the group. */
  private async compileGroup(group: Source[], options: GroupOptions): Promise<void> {
    if (group.length === 0) return;
    const tests = options.withTests ? this.notCompiled(group.flatMap((source) => source.tests ?? [])) : [];
    const { ok, output } = await this.compile([...group, ...tests], options.stopsAtFirstError);
    if (ok || group.length + tests.length === 1) return;

    const named = filesNamed(output);
    const rest = new Set(group);
    let foundFault = false;
    for (const suspect of group.filter((source) => ownFiles(source).some((path) => named.has(path)))) {
      rest.delete(suspect);
      // If a named file compiles alone, the errors after it may all follow from an earlier one.
      if ((await this.compile([suspect])).ok) break;
      foundFault = true;
    }
    // The next try reports all errors, or a group with many bad files would be compiled once for each.
    const again = { withTests: options.withTests && foundFault, stopsAtFirstError: false };
    // Formats that may need the faulty one wait for the next attempt, when the engine has dropped those that do.
    if (foundFault && group.some(({ hasNeeds }) => hasNeeds)) return;
    const parts = foundFault || tests.length > 0 ? [[...rest]] : halves([...rest]);
    await allSettledFirst(parts.map((part) => this.compileGroup(part, again)));
  }

  /** kstest's own header includes all of the runtime's prelude, so a generated test can always use that one. */
  private async preludeFlags(sources: Source[]): Promise<string[]> {
    const { preludes } = this.prebuilt;
    const fits = (prelude: Prelude, { isGenerated, firstIncludes }: Source): boolean =>
      isGenerated
        ? prelude === preludes?.runtime
        : prelude.includes.every((name, index) => firstIncludes[index] === name);
    const prelude = Object.values(preludes ?? {}).find((each) => sources.every((source) => fits(each, source)));
    return (await prelude?.flags()) ?? [];
  }

  private async compile(sources: Source[], stopsAtFirstError = false): Promise<Finished> {
    const name = `${this.folder}/${++this.count}`;
    const paths = sources.map(({ path }) => path);
    const alone = sources.length === 1 ? sources[0] : undefined;
    if (!alone) {
      const files = [...sources.flatMap(({ header }) => header ?? []), ...paths];
      writeFileSync(join(this.workspace, `${name}.cpp`), render(`${ASSETS}/group.cpp.hbs`, { files }));
    }
    const args = [
      ...SEARCH_FLAGS,
      ...(alone?.usesAngles ? ANGLE_FLAGS : []),
      ...(await this.preludeFlags(sources)),
      ...(stopsAtFirstError && !alone ? ['-Wfatal-errors'] : []),
      ...(alone ? [alone.path] : ['-iquote', '.', `${name}.cpp`]),
      ...['-o', `${name}.o`],
    ];
    const finished = await this.kit.host.exec(compileCommand(this.kit, args, this.workspace));
    this.log.push(`${name}.o: ${paths.join(' ')}\n${finished.output}`);
    if (finished.ok) this.objects.set(`${name}.o`, paths);
    else if (alone) this.blame(alone, finished);
    return finished;
  }

  private blame(source: Source, { output }: Finished): void {
    if (/Killed signal terminated|unable to execute command: Killed|out of memory allocating/.test(output)) {
      throw new JobError(`the C++ compiler ran out of memory on ${source.path}. Try a lower --jobs.`, output);
    }
    const blame = compileBlame(output, ownFiles(source));
    if (blame) this.blamed.push(blame);
  }

  private async link(prebuiltObjects: string[]): Promise<boolean> {
    const list = `${this.folder}/objects.txt`;
    writeFileSync(join(this.workspace, list), [...this.objects.keys()].sort().join('\n'));
    const args = [...prebuiltObjects, `@${list}`, '-o', `${this.folder}/${PROGRAM}`];
    const { ok, output } = await this.kit.host.exec(linkCommand(this.kit, args, librariesOf(this.kit), this.workspace));
    this.log.push(`${this.folder}/${PROGRAM}:\n${output}`);
    if (!ok) this.blamed = linkBlames(output, new Map([...this.objects].map(([path, of]) => [basename(path), of])));
    return ok;
  }
}

export function openToolchain(kit: Kit): Toolchain {
  const builds = new Map<string, Build>();
  let cached: Prebuilt | undefined;
  return {
    compilesFilesAlone: true,
    async build(request) {
      const { workspace, buildFolder, isolate } = request;
      let build = builds.get(buildFolder);
      if (!build) {
        const prebuilt = isolate ? isolatedPrebuilt(kit, buildFolder) : (cached ??= cachedPrebuilt(kit));
        build = new Build(kit, prebuilt, workspace, relative(workspace, buildFolder).replaceAll('\\', '/'));
        builds.set(buildFolder, build);
      }
      return build.attempt(request);
    },
  };
}
