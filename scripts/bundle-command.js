// Builds the command as one bundle, and cli/launcher.ts, which starts it. Loading hundreds of modules would take half of
// a quick rerun. The library is left as tsc wrote it.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const COMMON = { bundle: true, platform: 'node', target: 'node20' };

const { metafile, outputFiles } = buildSync({
  ...COMMON,
  entryPoints: ['cli/main.ts'],
  format: 'cjs',
  // A module that is imported on demand is still run only then.
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  metafile: true,
  write: false,
});
const bundle = `(function (require, bundleUrl) {${outputFiles[0].text.replace(/^#!.*/, '')}\n})`;
const bundleName = `command-${createHash('sha256').update(bundle).digest('hex').slice(0, 16)}.js`;
rmSync('dist/chunks', { recursive: true, force: true });
mkdirSync('dist/chunks', { recursive: true });
writeFileSync(`dist/chunks/${bundleName}`, bundle);

buildSync({
  ...COMMON,
  entryPoints: ['cli/launcher.ts'],
  outfile: 'dist/ci/main.js',
  format: 'esm',
  banner: { js: '#!/usr/bin/env node' },
  define: { BUNDLE_NAME: JSON.stringify(bundleName) },
});

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
const notices = [...packages].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const texts = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [`${name} ${version} (${license})`, ...texts.map((file) => readFileSync(`${folder}/${file}`, 'utf8'))].join(
    '\n\n',
  );
});
writeFileSync('dist/chunks/LICENSES.txt', notices.join('\n\n----\n\n'));
