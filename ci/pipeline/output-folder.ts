/** Claims a job's folder in the output, so that kstest deletes no file of the user's and two runs never share one. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, relative } from 'node:path';
import { codeOf, InputError } from '../../support/errors.js';

/** The file that marks a folder as kstest's output. The suite loader skips such a folder. */
export const OUTPUT_MARK = '.kstest-output';
const LOCK = '.kstest-lock';

/** Recognizes a job's folder that has lost its mark, as in a CI artifact, which drops hidden files. */
function holdsResults(folder: string): boolean {
  const file = join(folder, 'ci.json');
  return existsSync(file) && /"\$meta": \{[^]*"format_version"/.test(readFileSync(file, 'utf8'));
}

/** Marks the folder as kstest's output. Throws if it holds files that kstest did not write. */
export function markFolder(folder: string): void {
  const isOurs = existsSync(join(folder, OUTPUT_MARK)) || holdsResults(folder);
  if (!isOurs && existsSync(folder) && readdirSync(folder).length > 0) {
    const cause = 'this folder holds files that kstest did not write, so it cannot take the output';
    throw new InputError(`${cause}. Choose another folder with --out.`, { file: relative('.', folder) });
  }
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, OUTPUT_MARK), '', { flag: 'a' });
}

function isHeld(lock: string): boolean {
  try {
    const [pid, host] = readFileSync(lock, 'utf8').split(' ');
    if (host !== hostname()) return false;
    process.kill(Number(pid), 0);
    // A killed process lingers as a zombie where nothing reaps it, as in many containers.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Locks the folder, and returns the function that unlocks it. That removes the folder if nothing was written to it. */
export function claimFolder(folder: string): () => void {
  markFolder(folder);
  const lock = join(folder, LOCK);
  if (!isHeld(lock)) rmSync(lock, { force: true });
  try {
    writeFileSync(lock, `${process.pid} ${hostname()}`, { flag: 'wx' });
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    const remedy = `Wait for it, or choose another folder with --out. If there is none, delete ${LOCK} here.`;
    throw new InputError(`another run is writing to this folder. ${remedy}`, { file: relative('.', folder) });
  }
  return () => {
    rmSync(lock, { force: true });
    if (!existsSync(folder) || readdirSync(folder).length > 1) return;
    rmSync(join(folder, OUTPUT_MARK), { force: true });
    rmdirSync(folder);
  };
}
