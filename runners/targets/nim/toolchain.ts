/** Finds Nim, and says how its tests are batched and started. */
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { batchToolchain, sourceOf, type Launch } from '../../codegen/batches.js';
import { requireCLibrary } from '../../codegen/c-toolchain.js';
import type { Host } from '../../host/host.js';
import { findTool, requireRuntimeFolder, UnavailableError } from '../../host/tools.js';
import type { Detected, Spec, Toolchain } from '../../target.js';
import { buildBatch, RUNTIME_MODULE, type NimTools } from './build.js';
import { ASSETS, programFiles, UPSTREAM_SPECS } from './program.js';

export const DEBIAN_PACKAGES = ['nim', 'gcc', 'libc6-dev'];
/** Each batch compiles the standard library and the support files again. */
const SPECS_PER_BATCH = { fewest: 80, most: 400 };
/** Generated code imports these from the standard library, and a format of the same name would take their place. */
const SHADOWING = ['options', 'sequtils', 'strutils', 'unicode'].map((id) => `format:${id}`);

/** A hand-written spec may do anything as its module loads, so it gets a program to itself. */
function groupOf(spec: Spec, needed: ReadonlySet<string>): string {
  return !spec.test || SHADOWING.some((key) => needed.has(key)) ? `only_${spec.identifier}` : 'generated';
}

function launch(program: string, spec: Spec, workspace: string): Launch {
  if (spec.test) return { program, args: [spec.test.identifier], cwd: workspace };
  const source = spec.files.map(sourceOf).join('\n');
  return {
    program,
    args: [],
    cwd: spec.path.startsWith(`${UPSTREAM_SPECS}/`) ? join(workspace, UPSTREAM_SPECS) : workspace,
    env: { NIMTEST_COLOR: 'never', NIMTEST_OUTPUT_LVL: 'PRINT_ALL' },
    reader: `${ASSETS}/unittest-output.cjs`,
    script: !/^[^#\n]*\bunittest\b/m.test(source) && /^\s*(assert|doAssert)/m.test(source),
  };
}

function open(tools: NimTools): Toolchain {
  return batchToolchain(tools.host, {
    size: SPECS_PER_BATCH,
    groupOf,
    support: programFiles,
    build: (batch) => buildBatch(tools, batch),
    launch,
    outOfMemory: /^out of memory/m,
  });
}

export async function detect(host: Host): Promise<Detected> {
  const [nim, cc] = await Promise.all([
    findTool(host, { role: 'nim', names: ['nim'], versionArgs: ['--version'], remedy: ['nim'] }),
    findTool(host, { role: 'cc', names: ['gcc', 'clang'], versionArgs: ['--version'], remedy: ['gcc', 'libc6-dev'] }),
  ]);
  // The options that name the file being compiled, which explain a crash, came with 1.6.
  const tooOld = /Version (0\.\d+|1\.[0-5])\./.exec(nim.version)?.[1];
  if (tooOld) throw new UnavailableError(`Nim ${tooOld} is too old`, 'Install Nim 1.6 or newer.');
  await requireCLibrary(host, cc.path);
  const runtime = requireRuntimeFolder(host, 'nim');
  if (!existsSync(join(runtime, RUNTIME_MODULE))) {
    throw new JobError(`${runtime} is not Kaitai's Nim runtime: it has no ${RUNTIME_MODULE}`);
  }
  return {
    versions: { nim: nim.version, cc: cc.version, runtime: `folder ${basename(runtime)}` },
    open: () => Promise.resolve(open({ host, nim, cc, runtime })),
  };
}
