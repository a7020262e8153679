import { upperCamel } from '../../../support/names.js';
import type { Language } from '../language.js';

/** A custom processor whose `decode` has this body. */
function processor(fault: string, body: string, members = '') {
  const name = `${upperCamel(fault)}Fx`;
  return { [`${name}.php`]: `<?php\nclass ${name} {\n  function decode($bytes) { ${body} }\n  ${members}\n}\n` };
}

export const php: Language = {
  name: 'php',
  jobs: ['php'],
  needsRuntimeFolder: true,
  parityJobs: ['php'],
  faults: {
    syntax_error: {
      files: processor('syntax_error', 'return $bytes );'),
      status: 'spec_build_failed',
      reason: 'build_error',
      message: /SyntaxErrorFx\.php:3/,
    },
    fatal_error: {
      files: processor('fatal_error', 'return $bytes;', 'function decode() {}'),
      status: 'spec_build_failed',
      reason: 'build_error',
      message: /Cannot redeclare/,
    },
    raises: {
      files: processor('raises', 'throw new LogicException("on purpose");'),
      status: 'failed',
      reason: 'exception',
      message: /on purpose/,
    },
    warns: {
      files: processor('warns', 'return $bytes . $absent;'),
      status: 'failed',
      reason: 'exception',
      message: /absent/,
    },
    // PHP keeps its call stack on the heap.
    stack_overflow: {
      files: processor('stack_overflow', 'return $this->decode($bytes);'),
      status: 'failed',
      reason: 'out_of_memory',
    },
    segfault: {
      files: processor('segfault', 'posix_kill(getmypid(), 11);'),
      status: 'failed',
      reason: 'crashed',
      message: /signal 11/,
    },
    early_exit: {
      files: processor('early_exit', 'exit(0);'),
      status: 'failed',
      reason: 'crashed',
      message: /ended early, with exit status 0/,
    },
    endless_loop: {
      files: processor('endless_loop', 'while (true) sleep(1);'),
      status: 'failed',
      reason: 'timeout',
      message: /no end after/,
    },
    unbounded_allocation: {
      files: processor('unbounded_allocation', 'while (true) $kept[] = str_repeat($bytes, 1 << 24);'),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
};
