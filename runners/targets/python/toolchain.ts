/** Finds Python, and starts the driver. There is nothing to build: the driver reports a module that does not load. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import type { Host } from '../../host/host.js';
import { pipPackages, requirePipPackages } from '../../host/packages.js';
import { findTool } from '../../host/tools.js';
import type { Detected, Pass } from '../../target.js';

export const DEBIAN_PACKAGES = ['python3', 'python3-pip'];

/** The library that the generated code runs on. */
export interface PythonRuntime {
  /** For pip: a name and an exact version. */
  requirement: string;
  /** What a runtime folder must hold. */
  file: string;
}

export async function detectPython(host: Host, { requirement, file }: PythonRuntime): Promise<Detected> {
  const names = process.platform === 'win32' ? ['python', 'py'] : ['python3', 'python'];
  const python = await findTool(host, { role: 'python', names, versionArgs: ['-VV'], remedy: DEBIAN_PACKAGES });
  const { runtime, flags, env } = host.environment;
  if (runtime !== undefined && !existsSync(join(runtime, file))) {
    throw new JobError(`${runtime} is not a runtime for it: there is no ${file} in it`);
  }
  if (runtime === undefined) await requirePipPackages(host, python.path, [requirement]);
  return {
    versions: { python: python.version, runtime: runtime === undefined ? requirement.replace('==', ' ') : 'a folder' },
    fingerprint: [python.output],
    async open() {
      const library = runtime ?? (await pipPackages(host, python.path, [requirement]));
      const variables = {
        PYTHONPATH: [library, env.PYTHONPATH ?? process.env.PYTHONPATH].filter(Boolean).join(delimiter),
        PYTHONDONTWRITEBYTECODE: '1',
        PYTHONUTF8: '1',
        PYTHONHASHSEED: '0',
        // It would take out the `assert` statements of hand-written specs.
        PYTHONOPTIMIZE: undefined,
      };
      const pass: Pass = {
        name: 'test',
        command: () => ({ program: python.path, args: [...flags, 'kstest_driver.py'], env: variables }),
        // Most of the time goes into compiling modules, which takes one core.
        parallel: true,
        outOfMemory: /MemoryError/,
      };
      return { build: () => Promise.resolve({ kind: 'built', passes: [pass] }) };
    },
  };
}
