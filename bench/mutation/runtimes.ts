/** The runtimes that get bugs planted in them: the published packages, from kstest's cache. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { machineFor } from '../../ci/pipeline/project.js';
import { createHost } from '../../runners/host/host.js';
import { DEFAULT_RELEASE } from '../../runners/host/kaitai-release.js';
import { npmPackages, pipPackages } from '../../runners/host/packages.js';
import { packagePath } from '../../support/package-path.js';
import { javascriptMutants } from './javascript-mutants.js';
import type { Mutant } from './mutants.js';

const ASSETS = packagePath('bench/mutation/assets');

export interface Runtime {
  language: string;
  /** The jobs that run on it. */
  jobs: string[];
  /** The name of its one file. */
  file: string;
  source: string;
  mutants: Mutant[];
  /** The program and the script that run tests on its mutants. */
  runner: [string, string];
}

async function python(): Promise<Runtime> {
  const file = 'kaitaistruct.py';
  const folder = await pipPackages(createHost(machineFor({})), 'python3', [`kaitaistruct==${DEFAULT_RELEASE}`]);
  const source = readFileSync(join(folder, file), 'utf8');
  const { stdout } = await execa('python3', [join(ASSETS, 'python_mutants.py')], { input: source });
  const mutants = JSON.parse(stdout) as Mutant[];
  const jobs = ['python', 'python-write'];
  return { language: 'python', jobs, file, source, mutants, runner: ['python3', join(ASSETS, 'python_runner.py')] };
}

async function javascript(): Promise<Runtime> {
  const file = 'KaitaiStream.js';
  const modules = await npmPackages(createHost(machineFor({})), [`kaitai-struct@${DEFAULT_RELEASE}`]);
  const source = readFileSync(join(modules, 'kaitai-struct', file), 'utf8');
  const runner: Runtime['runner'] = [process.execPath, join(ASSETS, 'javascript-runner.cjs')];
  return { language: 'javascript', jobs: ['javascript'], file, source, mutants: javascriptMutants(source), runner };
}

export const RUNTIMES: Record<string, () => Promise<Runtime>> = { python, javascript };
