/**
 * Installs packages by name into kstest's cache, on first use. Pin each version: the list is the cache key.
 * A target's `detect` calls the `require` function of each list, and its `open` installs it.
 */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { render } from '../assets.js';
import type { Host } from './host.js';
import { findTool, mustRun, UnavailableError, type Tool } from './tools.js';

/** The JVM decodes paths and arguments by the locale, and cannot start in an accented folder under `C`. */
export const UTF8_LOCALE = { LC_ALL: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8' };

export function findNpm(host: Host): Promise<Tool> {
  return findTool(host, { role: 'npm', names: ['npm'], versionArgs: ['--version'], remedy: ['npm'] });
}

function findMaven(host: Host): Promise<Tool> {
  return findTool(host, {
    role: 'mvn',
    names: ['mvn'],
    versionArgs: ['--version'],
    env: UTF8_LOCALE,
    remedy: ['maven'],
  });
}

async function requirePip(host: Host, python: string): Promise<void> {
  if ((await host.probe({ program: python, args: ['-m', 'pip', '--version'] })).ok) return;
  throw new UnavailableError(`${python} has no working pip`, ['python3-pip']);
}

/** Throws an `UnavailableError` unless the cache has the packages undamaged or npm can be run. It installs nothing. */
export async function requireNpmPackages(host: Host, packages: string[]): Promise<void> {
  if (!host.cache.existingFolder('packages', 'npm', packages)) await findNpm(host);
}

/** The same for pip. */
export async function requirePipPackages(host: Host, python: string, packages: string[]): Promise<void> {
  if (!host.cache.existingFolder('packages', 'pip', packages)) await requirePip(host, python);
}

/** The same for Maven. */
export async function requireMavenPackages(host: Host, coordinates: string[]): Promise<void> {
  if (!host.cache.existingFolder('packages', 'maven', coordinates)) await findMaven(host);
}

/** Returns the `node_modules` folder. */
export async function npmPackages(host: Host, packages: string[]): Promise<string> {
  const folder = await host.cache.folder('packages', 'npm', packages, async (cwd) => {
    const npm = await findNpm(host);
    writeFileSync(join(cwd, 'package.json'), '{"private": true}');
    const quiet = ['--ignore-scripts', '--no-audit', '--no-fund', '--no-bin-links', '--no-package-lock'];
    const args = ['install', '--prefix', cwd, '--global=false', ...quiet, ...packages];
    await mustRun(host, `install ${packages.join(', ')}`, { program: npm.path, args, cwd });
  });
  return join(folder, 'node_modules');
}

/** Returns a folder for `PYTHONPATH`. The packages must be pure Python; their dependencies are not installed. */
export function pipPackages(host: Host, python: string, packages: string[]): Promise<string> {
  return host.cache.folder('packages', 'pip', packages, async (folder) => {
    const quiet = ['--no-deps', '--no-compile', '--no-input', '--disable-pip-version-check'];
    const args = ['-m', 'pip', 'install', ...quiet, '--target', folder, ...packages];
    await mustRun(host, `install ${packages.join(', ')}`, { program: python, args, env: { PIP_USER: '0' } });
  });
}

/** Takes `group:artifact:version`; returns the jars, with those that they need. */
export async function mavenPackages(host: Host, coordinates: string[]): Promise<string[]> {
  const folder = await host.cache.folder('packages', 'maven', coordinates, async (cwd) => {
    const maven = await findMaven(host);
    const artifacts = coordinates
      .map((each) => each.split(':'))
      .map(([group, name, version]) => ({ group, name, version }));
    writeFileSync(join(cwd, 'pom.xml'), render('runners/host/assets/pom.xml.hbs', { artifacts }));
    const args = [
      '--batch-mode',
      '--quiet',
      `-Dmaven.repo.local=${host.cache.toolFolder('packages', 'maven')}`,
      'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies',
      '-DincludeScope=runtime',
      '-DoutputDirectory=lib',
    ];
    await mustRun(host, `install ${coordinates.join(', ')}`, { program: maven.path, args, cwd, env: UTF8_LOCALE });
  });
  return readdirSync(join(folder, 'lib'))
    .sort()
    .map((jar) => join(folder, 'lib', jar));
}
