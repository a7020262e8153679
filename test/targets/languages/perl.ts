import type { Language } from '../language.js';

export const perl: Language = {
  name: 'perl',
  jobs: ['perl'],
  needsRuntimeFolder: true,
  decodesSilently: true,
  parityJobs: ['perl'],
  parityExceptions: {
    perl: {
      ExprOpsParens: 'The committed spec is stale: it compares false, the empty string, with "0" as text.',
    },
  },
  // The compiler refuses custom processors for Perl, so interpreted.test.ts puts its faults in hand-written specs.
  faults: {},
  walkerDifferences: { 'crate.given': 'The compiler ignores `params` for Perl.' },
  kaitaiBugs: {
    'Error.Below': 'The compiler ignores `valid` for Perl.',
    'Error.AnyValidation': 'The compiler ignores `valid` for Perl.',
    Parameters: 'The compiler ignores `params` for Perl.',
  },
};
