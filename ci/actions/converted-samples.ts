/** Finds samples whose line ends differ from those in git, as after a clone on Windows with `core.autocrlf`. */
import { closeSync, openSync, readSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { CONVERSION_NOTE } from '../../aggregate/results/merge.js';
import type { Suite } from '../../kst/plan.js';

const HEAD_BYTES = 8192;
const MAX_NAMED = 3;

/** A quick test that saves starting git: after a conversion, every LF follows a CR. */
function mayBeConverted(path: string): boolean {
  const head = Buffer.allocUnsafe(HEAD_BYTES);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const text = head.toString('latin1', 0, readSync(file, head));
    if (text.includes('\n')) return !/(?<!\r)\n/.test(text);
    return text.length === HEAD_BYTES && !text.includes('\0');
  } catch {
    // The test that needs this sample reports the error.
    return false;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** The files of one folder that have LF in git's index and CRLF on disk. There are none outside a repository. */
async function convertedIn(folder: string): Promise<string[]> {
  const { tryGit } = await import('../publish/git.js');
  const listing = await tryGit(folder, ['ls-files', '--eol', '-z', '--', ':(glob)*']).catch(() => undefined);
  return (listing?.stdout ?? '').split('\0').flatMap((line) => {
    const name = /^i\/(?:lf|mixed) +w\/crlf [^\t]*\t(.*)/s.exec(line)?.[1];
    return name === undefined ? [] : resolve(folder, name);
  });
}

/** One note that names the converted samples and the remedy, or none. */
export async function conversionNotes({ root, tests }: Suite): Promise<string[]> {
  const samples = tests.flatMap((test) => (test.kind === 'test' && test.data.kind === 'file' ? test.data.path : []));
  const suspects = new Set([...new Set(samples)].filter(mayBeConverted));
  const names: string[] = [];
  // Each folder is asked about separately, since it may be in a submodule.
  for (const folder of new Set([...suspects].map((path) => dirname(path)))) {
    const converted = (await convertedIn(folder)).filter((path) => suspects.has(path));
    names.push(...converted.map((path) => relative(root, path).replaceAll(sep, '/')));
  }
  if (names.length === 0) return [];
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return [
    `${CONVERSION_NOTE} ${names.sort().slice(0, MAX_NAMED).join(', ')}${more}: LF in the repository, CRLF on disk. ` +
      'Mark samples as `-text` in .gitattributes. Then, if LF is right, delete them and run `git checkout` on them; ' +
      'if CRLF is right, run `git add --renormalize` on them.',
  ];
}
