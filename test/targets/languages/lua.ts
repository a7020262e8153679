import { upperCamel } from '../../../support/names.js';
import type { Language } from '../language.js';

/** A custom processor whose `decode` has this body. */
function processor(fault: string, body: string) {
  const name = `${upperCamel(fault)}Fx`;
  return {
    [`${fault}_fx.lua`]: `${name} = require("class").class()\nfunction ${name}:decode(bytes)\n  ${body}\nend\n`,
  };
}

export const lua: Language = {
  name: 'lua',
  jobs: ['lua'],
  needsRuntimeFolder: true,
  parityJobs: ['lua'],
  parityExceptions: {
    lua: {
      EnumImportLiterals: 'The format does not require enum_0. Upstream passes only after another spec has loaded it.',
    },
  },
  walkerDifferences: {
    'crate.pets': 'The runtime gives nil for a number that the enum does not list, so the array ends early.',
  },
  faults: {
    syntax_error: {
      files: processor('syntax_error', 'return bytes )'),
      status: 'spec_build_failed',
      reason: 'build_error',
      message: /syntax_error_fx\.lua:3/,
    },
    raises: {
      files: processor('raises', 'error("on purpose")'),
      status: 'failed',
      reason: 'exception',
      message: /on purpose/,
    },
    raises_nil: { files: processor('raises_nil', 'error()'), status: 'failed', reason: 'exception' },
    stack_overflow: {
      files: processor('stack_overflow', 'return self:decode(bytes) .. bytes'),
      status: 'failed',
      reason: 'exception',
      message: /stack overflow/,
    },
    early_exit: {
      files: processor('early_exit', 'os.exit(0)'),
      status: 'failed',
      reason: 'crashed',
      message: /exit status 0/,
    },
    endless_loop: {
      files: processor('endless_loop', 'while true do end'),
      status: 'failed',
      reason: 'timeout',
      message: /no end after/,
    },
    unbounded_allocation: {
      files: processor('unbounded_allocation', 'for i = 1, math.huge do self[i] = ("x"):rep(1 << 10):rep(1 << 14) end'),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
};
