/** The `reference` column: kstest's own interpreter runs each test, with no compiler and no toolchain. */
import { packageVersion } from '../../../support/package-path.js';
import type { DirectTarget } from '../../target.js';
import { buildTestsOf } from './build-tests.js';

export const reference: DirectTarget = {
  kind: 'direct',
  name: 'reference',
  language: 'reference',
  debianPackages: [],
  plan: (suite) => [...suite.tests.map(({ name }) => name), ...buildTestsOf(suite).keys()],
  detect: () => Promise.resolve({ versions: { interpreter: packageVersion() } }),
  judge: async (request) => (await import('./judge.js')).judge(request),
};
