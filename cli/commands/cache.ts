/** `kstest cache` */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Argument, type Command } from 'commander';
import { cacheLimitBytes, clearArea, sizeOf, trim } from '../../runners/host/cache-size.js';
import { areaFolder, defaultCacheFolder } from '../../runners/host/cache.js';
import { inputFolder, outputFolder } from '../../support/paths.js';

const mib = (bytes: number): string => `${(bytes / 1024 / 1024).toFixed(1)} MiB`;

function cache(action: string, flags: { cacheDir?: string; packages?: boolean }): void {
  const root = resolve(flags.cacheDir ?? defaultCacheFolder());
  if (action !== 'show' || existsSync(root)) (action === 'show' ? inputFolder : outputFolder)(root, 'the cache');
  if (action === 'trim') trim(root, cacheLimitBytes());
  if (action === 'clear') clearArea(root, 'build');
  if (action === 'clear' && flags.packages) clearArea(root, 'packages');
  console.log(`folder:   ${root}`);
  console.log(`build:    ${mib(sizeOf(areaFolder(root, 'build')))} of ${mib(cacheLimitBytes())} (KSTEST_CACHE_LIMIT)`);
  console.log(`packages: ${mib(sizeOf(areaFolder(root, 'packages')))}`);
}

export function define(command: Command): void {
  const action = new Argument('[action]', '`trim` cuts it to its limit, and `clear` removes all build results');
  command
    .addArgument(action.choices(['show', 'trim', 'clear']).default('show'))
    .option('--packages', 'with `clear`: remove the fetched packages too')
    .option('--cache-dir <dir>', 'where packages and build results are kept')
    .action(cache);
}
