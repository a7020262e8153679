/**
 * Vitest runs this once, before all tests. It bundles the command from today's sources, since the tests start it
 * hundreds of times, and a bundle starts several times faster than the sources do.
 */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { packagePath } from '../support/package-path.js';

/** Each of our modules keeps its own URL, so the bundle finds the same assets and caches as the sources do. */
const keepModuleUrls: Plugin = {
  name: 'keep-module-urls',
  setup(plugin) {
    plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path).href)),
      loader: 'ts',
    }));
  },
};

export async function bundleCommand(folder: string): Promise<string> {
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  const base = JSON.stringify(packagePath('package.json'));
  await build({
    entryPoints: [packagePath('cli/main.ts')],
    outdir: folder,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    plugins: [keepModuleUrls],
    // Libraries in CommonJS require Node's own modules.
    banner: { js: `import { createRequire as newRequire } from 'node:module'; const require = newRequire(${base});` },
    logLevel: 'error',
  });
  return join(folder, 'main.js');
}

export async function setup(): Promise<() => void> {
  const folder = mkdtempSync(join(tmpdir(), 'kstest-command-'));
  process.env.KSTEST_TEST_COMMAND = await bundleCommand(folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
