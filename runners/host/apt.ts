/** Installs Debian packages. Only `kstest setup --yes` comes here. */
import { execa } from 'execa';
import which from 'which';
import { JobError } from '../../support/errors.js';

const INSTALL = ['apt-get', 'install', '--yes', '--no-install-recommends'];
const asRoot = (words: string[]): string[] => (process.getuid?.() === 0 ? words : ['sudo', ...words]);

/** What `installWithApt` runs when every package exists. */
export function aptCommands(packages: string[]): string[][] {
  return [asRoot(['apt-get', 'update']), asRoot([...INSTALL, ...packages])];
}

async function succeeds([program = '', ...args]: string[], stdio: 'inherit' | 'ignore'): Promise<boolean> {
  return !(await execa(program, args, { stdio, reject: false, env: { DEBIAN_FRONTEND: 'noninteractive' } })).failed;
}

/** One name that this release of Debian lacks makes apt install nothing, so such names are left out. */
async function installable(packages: string[]): Promise<string[]> {
  const canInstall = (names: string[]): Promise<boolean> => succeeds([...INSTALL, '--simulate', ...names], 'ignore');
  if (await canInstall(packages)) return packages;
  const found: string[] = [];
  for (const name of packages) if (await canInstall([...found, name])) found.push(name);
  return found;
}

/** Installs the packages that apt can install, and returns the others. */
export async function installWithApt(packages: string[]): Promise<string[]> {
  if (!which.sync('apt-get', { nothrow: true })) return packages;
  // One source that cannot be reached fails the update, but the other sources can still be used.
  await succeeds(asRoot(['apt-get', 'update']), 'inherit');
  const found = await installable(packages);
  const command = asRoot([...INSTALL, ...found]);
  if (found.length > 0 && !(await succeeds(command, 'inherit'))) throw new JobError(`\`${command.join(' ')}\` failed`);
  return packages.filter((name) => !found.includes(name));
}
