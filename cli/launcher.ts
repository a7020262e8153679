/**
 * The built `kstest` command, `dist/ci/main.js`. It starts the bundle of `main.ts`. For `kstest run` it keeps V8's
 * compiled form of that bundle with the cached packages, which saves a quarter of a quick rerun.
 */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { areaFolder, defaultCacheFolder } from '../runners/host/cache.js';
import { writeAtomically } from '../support/atomic-write.js';
import { digest } from '../support/digest.js';

/** The bundle's file name, which holds a hash of its content. `scripts/bundle-command.js` defines it. */
declare const BUNDLE_NAME: string;

const CHECKSUM_BYTES = 20;
const url = new URL(`../chunks/${BUNDLE_NAME}`, import.meta.url);
const filename = fileURLToPath(url);

/** V8 checks neither that the code is undamaged nor, beyond its length, that it is for this source. */
function checksum(code: Uint8Array): Buffer {
  return createHash('sha1').update(BUNDLE_NAME).update(code).digest();
}

/** One file for each installation and version of V8. There is none until a run has made the cache. */
function codeFile(args: string[]): string | undefined {
  if (args[0] !== 'run') return undefined;
  const flag = args.findLastIndex((arg) => /^--cache-dir(=|$)/.test(arg));
  const root = flag < 0 ? defaultCacheFolder() : args[flag]?.slice('--cache-dir='.length) || args[flag + 1];
  const packages = root && areaFolder(root, 'packages');
  if (!packages || !existsSync(packages)) return undefined;
  return join(packages, 'tools', 'v8', `kstest-${digest(dirname(filename), String(cachedDataVersionTag()))}`);
}

function readCode(file: string): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    const code = stored.subarray(CHECKSUM_BYTES);
    return checksum(code).equals(stored.subarray(0, CHECKSUM_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function compileAndStore(source: string, file: string): Script {
  // V8 would otherwise compile a function on its first call, and so leave most of them out.
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  setFlagsFromString('--lazy');
  try {
    const code = script.createCachedData();
    writeAtomically(file, Buffer.concat([checksum(code), code]));
  } catch {
    // A cache that cannot be written only costs time.
  }
  return script;
}

function compile(source: string, file: string | undefined): Script {
  const cachedData = file === undefined ? undefined : readCode(file);
  return file === undefined || cachedData
    ? new Script(source, { filename, cachedData })
    : compileAndStore(source, file);
}

const script = compile(readFileSync(filename, 'utf8'), codeFile(process.argv.slice(2)));
const start = script.runInThisContext() as (require: NodeJS.Require, bundleUrl: string) => void;
start(createRequire(url), url.href);
