import type { Language } from '../language.js';
import { upperCamel } from '../../../support/names.js';

/** A custom processor whose `decode` runs `body`. */
function processor(name: string, body: string) {
  const className = `${upperCamel(name)}Fx`;
  return {
    [`${className}.js`]: `exports.${className} = class {\n  decode(data) {\n    ${body};\n    return data;\n  }\n};\n`,
  };
}

export const javascript: Language = {
  name: 'javascript',
  jobs: ['javascript'],
  faults: {
    syntax_error: {
      files: processor('syntax_error', 'not ( javascript'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /SyntaxError/,
    },
    missing_module: { files: {}, status: 'format_build_failed', reason: 'build_error', message: /MissingModuleFx/ },
    segfault: {
      files: processor('segfault', 'process.kill(process.pid, "SIGSEGV"); for (;;)'),
      status: 'failed',
      reason: 'crashed',
      message: /SIGSEGV/,
    },
    quiet_exit: {
      files: processor('quiet_exit', 'process.exit(0)'),
      status: 'failed',
      reason: 'crashed',
      message: /exit status 0/,
    },
    stack_overflow: {
      files: processor('stack_overflow', 'this.decode(data)'),
      status: 'failed',
      reason: 'exception',
      message: /call stack/,
    },
    endless_loop: {
      files: processor('endless_loop', 'for (;;)'),
      status: 'failed',
      reason: 'timeout',
      message: /no end after/,
    },
    unbounded_allocation: {
      files: processor('unbounded_allocation', 'for (const kept = []; ; ) kept.push(Buffer.alloc(1 << 20, 1))'),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
  decodesSilently: true,
  parityJobs: ['javascript'],
};
