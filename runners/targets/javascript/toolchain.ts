/** Starts the driver in Node. There is nothing to build: the driver reports a module that does not load. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { isOlder, withoutBuild } from '../../codegen/interpreted.js';
import { releaseOf, type Environment, type Host } from '../../host/host.js';
import { npmPackages, requireNpmPackages } from '../../host/packages.js';
import { findTool, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';

export const MOCHA = '11.7.5';
const OLDEST_NODE = '8.10';
/** For a Node that the current Mocha does not run on. Before Node 11, Kaitai's runtime decodes text with iconv-lite. */
const OLD_NODE = { below: '18.18', mocha: '5.2.0', packages: ['iconv-lite@0.6.3'] };

/** npm calls release 0.11 `0.11.0`. */
export function runtimeVersion(environment: Environment): string {
  return `${releaseOf(environment)}.0`;
}

/** The Node that runs kstest, unless the job names another, has its own PATH, or `KSTEST_NODE` reserves that Node. */
async function findNode(host: Host): Promise<{ path: string; version: string }> {
  const { tools, env } = host.environment;
  const isOwn = tools.node === undefined && env.PATH === undefined && !process.env.KSTEST_NODE;
  if (isOwn) return { path: process.execPath, version: process.version };
  const node = await findTool(host, { role: 'node', names: ['node'], versionArgs: ['--version'], remedy: ['nodejs'] });
  if (!isOlder(node.version, OLDEST_NODE)) return node;
  const problem = `the tests need Node ${OLDEST_NODE} or later, and ${node.path} is ${node.version}`;
  throw new UnavailableError(problem, 'Name a newer one as `tools.node` in kstest.yaml.');
}

function checkRuntimeFolder(folder: string): void {
  if (existsSync(join(folder, 'KaitaiStream.js'))) return;
  const remedy = existsSync(join(folder, 'KaitaiStream.ts')) ? ' Build it first: npm install && npm run build' : '';
  throw new JobError(`the runtime folder ${folder} has no KaitaiStream.js.${remedy}`);
}

export async function detect(host: Host): Promise<Detected> {
  const node = await findNode(host);
  const { runtime, flags, env } = host.environment;
  if (runtime !== undefined) checkRuntimeFolder(runtime);
  const isOld = isOlder(node.version, OLD_NODE.below);
  const mocha = isOld ? OLD_NODE.mocha : MOCHA;
  const published = runtimeVersion(host.environment);
  const packages = [
    ...(runtime === undefined ? [`kaitai-struct@${published}`] : []),
    `mocha@${mocha}`,
    ...(isOld ? OLD_NODE.packages : []),
  ];
  await requireNpmPackages(host, packages);
  return {
    versions: { node: node.version, mocha, runtime: runtime === undefined ? `kaitai-struct ${published}` : 'a folder' },
    async open() {
      const modules = await npmPackages(host, packages);
      const variables = {
        KSTEST_MOCHA: join(modules, 'mocha'),
        KSTEST_RUNTIME: runtime ?? join(modules, 'kaitai-struct'),
        NODE_PATH: [env.NODE_PATH ?? process.env.NODE_PATH, isOld && modules].filter(Boolean).join(delimiter),
      };
      const command = { program: node.path, args: [...flags, 'kstest-driver.js'], env: variables };
      return withoutBuild(command, { outOfMemory: /heap out of memory|invalid size error/i });
    },
  };
}
