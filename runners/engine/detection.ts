/** Asks a target for its tools. */
import type { Host } from '../host/host.js';
import { NotFetchedError } from '../host/tools.js';
import type { Detected, LanguageTarget } from '../target.js';

/** With `mayFetch`, each package that the target reports as not fetched yet is fetched, and the target asked again. */
export async function detectOrFetch(target: LanguageTarget, host: Host, mayFetch: boolean): Promise<Detected> {
  const tried = new Set<string>();
  for (;;) {
    try {
      return await target.detect(host);
    } catch (error) {
      if (!mayFetch || !(error instanceof NotFetchedError) || tried.has(error.message)) throw error;
      tried.add(error.message);
      await error.fetch();
    }
  }
}
