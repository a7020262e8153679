/** Loads a suite with what `kst/` cannot know by itself: the languages that the targets run in. */
import type { Suite } from '../../kst/plan.js';
import { loadSuite as loadFolder, type LoadOptions } from '../../kst/suite/suite.js';
import { MESSAGE_LANGUAGES } from '../../runners/targets/index.js';

/** Throws an `InputError` only when a folder is missing or cannot be listed. */
export function loadSuite(folder: string, options: LoadOptions = {}): Suite {
  return loadFolder(folder, { languages: MESSAGE_LANGUAGES, ...options });
}
