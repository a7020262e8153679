/** Small suites for the tests of the engine and the command line, and a run of them in this process. */
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { runSuite, type RunOptions } from '../ci/api.js';
import { machineFor } from '../ci/pipeline/project.js';
import { createHost } from '../runners/host/host.js';
import { DEFAULT_RELEASE } from '../runners/host/kaitai-release.js';
import { pipPackages } from '../runners/host/packages.js';
import { upperCamel } from '../support/names.js';
import { needTool } from './prerequisites.js';
import { scratch, type Files } from './scratch.js';

/** A format of one byte, and a test that reads 7 from it and expects `expected`. */
export function byteTest(id: string, expected = 7): Files {
  return {
    [`${id}.ksy`]: `meta:\n  id: ${id}\nseq:\n  - id: one\n    type: u1\n`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: 07}\nasserts:\n  - actual: one\n    expected: ${expected}\n`,
  };
}

/** A test whose parse runs these lines of Python, in a custom processor. */
export function pythonTest(id: string, ...lines: string[]): Files {
  const body = [...lines, 'return data'].map((line) => `        ${line}\n`).join('');
  return {
    [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: body, size: 1, process: ${id}_fx}]\n`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: 07}\nasserts: [{actual: body, expected: [7]}]\n`,
    [`native/python/${id}_fx.py`]: `import atexit, os, subprocess, sys, time\n\nclass ${upperCamel(id)}Fx:\n    def decode(self, data):\n${body}`,
  };
}

/** Writes a script that stands in for a tool. */
export function shellScript(context: TestContext, path: string, body: string): void {
  if (process.platform === 'win32') context.skip('the stand-in for a tool is a shell script');
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

/** A copy of the Python runtime that a test may change. With it, a run fetches nothing, so its cache can be its own. */
export async function pythonRuntime(context: TestContext): Promise<string> {
  const installed = await pipPackages(createHost(machineFor({})), needTool(context, 'python3'), [
    `kaitaistruct==${DEFAULT_RELEASE}`,
  ]);
  const folder = scratch();
  cpSync(join(installed, 'kaitaistruct.py'), join(folder, 'kaitaistruct.py'));
  return folder;
}

/** `ran` lists the verdicts that did not come from the cache, and `statuses` those of the first job, by test. */
export async function run(options: RunOptions) {
  const ran: string[] = [];
  const summary = await runSuite({
    out: scratch(),
    dashboard: false,
    timeoutSeconds: 120,
    ...options,
    onEvent(event) {
      if (event.kind === 'verdict' && !event.cached) ran.push(event.test);
      options.onEvent?.(event);
    },
  });
  const { meta, verdicts } = summary.jobs[0]?.results ?? { verdicts: new Map() };
  const statuses = Object.fromEntries([...verdicts].map(([name, { status }]) => [name, status]));
  return { ...summary, ran: ran.sort(), statuses, meta, verdicts };
}
