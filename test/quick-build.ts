/** A bundle of kstest for a test that starts it dozens of times. It starts several times faster than the sources do. */
import { copyFileSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import { BUILT_SCRIPT, bundlePage } from '../dashboard/page-script.js';
import { writeAtomically } from '../support/atomic-write.js';
import { packagePath } from '../support/package-path.js';

/** Makes the empty folder a package, and returns the path of its command. */
export function quickBuild(folder: string): string {
  copyFileSync(packagePath('package.json'), join(folder, 'package.json'));
  for (const part of ['node_modules', 'runners', 'dashboard', 'specs']) {
    symlinkSync(packagePath(part), join(folder, part), 'junction');
  }
  buildSync({
    entryPoints: [packagePath('cli/main.ts')],
    outdir: join(folder, 'dist'),
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    // Libraries in CommonJS require Node's own modules.
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
    logLevel: 'error',
  });
  writeAtomically(join(folder, relative(packagePath(), BUILT_SCRIPT)), bundlePage());
  return join(folder, 'dist', 'main.js');
}
