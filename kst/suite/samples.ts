/** Turns a test whose `data` is a glob into one test for each sample file. */
import { dirname, resolve } from 'node:path';
import { InputError } from '../../support/errors.js';
import type { DataGlob } from '../plan.js';
import { filesMatching, isGlob, keyOfSample, splitGlob } from './data-glob.js';
import { placeIn, type TestDraft } from './kst-file.js';
import { namesOfSamples } from './test-names.js';

export interface Sample {
  /** The last part of the test's name. */
  name: string;
  draft: TestDraft;
}

export interface KstLocation {
  /** The suite's folder. */
  root: string;
  file: string;
  dataFolder: string;
}

/** Returns nothing when `data` is not a glob. */
export function globOf({ data }: TestDraft, { file, dataFolder }: KstLocation): DataGlob | undefined {
  if (data instanceof Uint8Array || !isGlob(dataFolder, data.text)) return undefined;
  const parts = splitGlob(dataFolder, data.text);
  try {
    return { ...parts, written: resolve(dataFolder, data.text), files: filesMatching(parts) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.detail, placeIn(file, data)) : error;
  }
}

export function samplesOf(draft: TestDraft, glob: DataGlob, { root, file }: KstLocation): Sample[] {
  const { data, matches } = draft;
  if (data instanceof Uint8Array) return [];
  const snapshot = matches?.text === 'reference' ? undefined : matches;
  if (snapshot && snapshot.text.split('*').length !== 2) {
    const message =
      'each file that `data` matches needs its own snapshot. Put one `*` in the name, as in `snapshots/*.txt`.';
    throw new InputError(message, placeIn(file, snapshot));
  }
  const snapshotOf = (path: string): string => snapshot?.text.split('*').join(keyOfSample(glob, path)) ?? '';
  // Snapshots may be kept beside the samples, where the glob matches them too.
  const snapshots = new Set(snapshot && glob.files.map((path) => resolve(root, dirname(file), snapshotOf(path))));
  const paths = glob.files.filter((path) => !snapshots.has(path));
  if (glob.files.length === 0) throw new InputError(`no data file matches \`${data.text}\`.`, placeIn(file, data));
  if (snapshot && paths.length === 0) {
    throw new InputError(
      'the snapshots would overwrite the data files. Give them other names.',
      placeIn(file, snapshot),
    );
  }
  const names = namesOfSamples(paths.map((path) => keyOfSample(glob, path)));
  return paths.map((path, index) => ({
    name: names[index] ?? path,
    draft: {
      ...draft,
      data: { ...data, text: path },
      ...(snapshot && { matches: { ...snapshot, text: snapshotOf(path) } }),
    },
  }));
}
