/** Builds batches of tests with `zig test` and kstest's own test runner. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { batchToolchain, pathsOf, type Batch, type BatchResult, type Launch } from '../../codegen/batches.js';
import type { Host } from '../../host/host.js';
import { executableName, type Finished } from '../../host/process.js';
import { withTemporaryFolder } from '../../host/temporary-folder.js';
import { requireRuntimeFolder } from '../../host/tools.js';
import { writeFiles } from '../../host/write-files.js';
import type { Blame, Detected, Spec, Toolchain } from '../../target.js';
import { readDiagnostics } from './diagnostics.js';
import { findZig } from './installation.js';
import {
  ASSETS,
  moduleFiles,
  pathsIn,
  ROOT_FILE,
  rootFile,
  RUNNER,
  runtimeRoot,
  UPSTREAM_CWD,
  UPSTREAM_SPEC_FOLDER,
} from './project.js';

/** Each batch compiles the standard library's part again, and an error costs its whole batch another attempt. */
const SPECS_PER_BATCH = 200;
/** A spec that imports another, or that names a symbol for the linker, could be helped or hurt by its neighbours. */
const NEEDS_OWN_PROGRAM = /@import\("[^"]*_test\.zig"\)|\b(export|extern)\b/;

interface Zig {
  host: Host;
  program: string;
  /** The root file of the runtime's module. */
  runtime: string;
}

type Folders = Pick<Batch, 'sources' | 'output'>;

function compile({ host, program, runtime }: Zig, folders: Folders, root: string, emit: string): Promise<Finished> {
  const args = [
    ...['test', '--test-no-exec', '--test-runner', RUNNER, emit, '--color', 'off', '-freference-trace=256'],
    ...['--cache-dir', join(folders.output, 'cache'), '--global-cache-dir', host.cache.toolFolder('build', 'zig')],
    ...host.environment.flags,
    ...['--dep', 'kaitai_struct', `-Mroot=${root}`, `-Mkaitai_struct=${runtime}`],
  ];
  return host.exec({ program, args, cwd: folders.sources });
}

/** Compiles all of these imports, with no test and no output. */
function check(zig: Zig, folders: Folders, imports: string[]): Promise<Finished> {
  const root = rootFile('check.zig', imports);
  writeFiles(folders.sources, [root]);
  return compile(zig, folders, root.path, '-fno-emit-bin');
}

/** An error inside a helper is the helper's own only if it is there with no caller. Otherwise the call is at fault. */
async function blame(zig: Zig, batch: Batch, output: string): Promise<Blame[]> {
  const helpers = pathsIn(batch.helpers);
  const blamed = readDiagnostics(output, pathsOf(batch));
  if (!blamed.some(({ path }) => helpers.includes(path))) return blamed;
  const alone = await check(zig, batch, helpers);
  return alone.ok
    ? readDiagnostics(output, pathsOf({ ...batch, helpers: [] }))
    : readDiagnostics(alone.output, pathsOf(batch));
}

async function buildBatch(zig: Zig, batch: Batch): Promise<BatchResult> {
  const program = join(batch.output, executableName('tests'));
  const { ok, ending, output } = await compile(zig, batch, ROOT_FILE, `-femit-bin=${program}`);
  if (ok) return { kind: 'built', program, log: output };
  return { kind: 'failed', log: `${output}zig ended with ${ending}\n`, blamed: await blame(zig, batch, output) };
}

/** Otherwise an error in the runtime would be blamed on each format that calls the broken function. */
async function checkRuntime(zig: Zig): Promise<void> {
  const { ok, output } = await withTemporaryFolder((folder) => {
    writeFiles(folder, moduleFiles({ formats: [], helpers: [], specs: [] }));
    return check(zig, { sources: folder, output: folder }, ['kaitai_struct']);
  });
  if (!ok) throw new JobError('the runtime or the toolchain is broken: Zig cannot compile the runtime', output);
}

function launch(program: string, { path }: Spec, workspace: string): Launch {
  // Zig names a test after its file: `tests.png_test.test.Png`.
  const prefix = path.replace(/zig$/, '').replaceAll('/', '.');
  const cwd = path.startsWith(`${UPSTREAM_SPEC_FOLDER}/`) ? join(workspace, UPSTREAM_CWD) : workspace;
  return { program, args: [prefix], cwd, env: { NO_COLOR: '1' }, reader: `${ASSETS}/runner-output.cjs` };
}

async function open(zig: Zig): Promise<Toolchain> {
  await checkRuntime(zig);
  return batchToolchain(zig.host, {
    size: { fewest: SPECS_PER_BATCH, most: SPECS_PER_BATCH },
    groupOf: ({ test, files, identifier }) =>
      !test && files.some(({ content }) => NEEDS_OWN_PROGRAM.test(content.toString()))
        ? `only_${identifier}`
        : 'shared',
    support: moduleFiles,
    build: (batch) => buildBatch(zig, batch),
    launch,
    outOfMemory: /\bOutOfMemory\b/,
  });
}

export async function detect(host: Host): Promise<Detected> {
  const zig = await findZig(host);
  const folder = requireRuntimeFolder(host, 'zig');
  const runtime = runtimeRoot(folder);
  if (!existsSync(runtime)) throw new JobError(`${folder} is not Kaitai's Zig runtime: there is no ${runtime}`);
  return {
    versions: { zig: zig.version, runtime: `folder ${basename(folder)}` },
    notes: zig.notes,
    open: async () => open({ host, program: await zig.program(), runtime }),
  };
}
