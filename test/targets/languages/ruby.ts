import { upperCamel } from '../../../support/names.js';
import type { Language } from '../language.js';

/** A custom processor whose `decode` has this body. */
function processor(fault: string, body: string) {
  return { [`${fault}_fx.rb`]: `class ${upperCamel(fault)}Fx\n  def decode(bytes)\n    ${body}\n  end\nend\n` };
}

export const ruby: Language = {
  name: 'ruby',
  jobs: ['ruby'],
  needsRuntimeFolder: true,
  decodesSilently: true,
  parityJobs: ['ruby'],
  parityExceptions: {
    ruby: {
      DebugArrayUserEofException:
        'The .kst is an outline. The committed spec expects an error that it does not mention.',
      EnumImportLiterals: 'The format does not require enum_0. Upstream passes only after another spec has loaded it.',
    },
  },
  faults: {
    unparsable: {
      files: processor('unparsable', 'bytes )'),
      status: 'spec_build_failed',
      reason: 'build_error',
      message: /unparsable_fx\.rb:3/,
    },
    raises: {
      files: processor('raises', 'raise "on purpose"'),
      status: 'failed',
      reason: 'exception',
      message: /on purpose/,
    },
    stack_overflow: {
      files: processor('stack_overflow', 'decode(bytes) + bytes'),
      status: 'failed',
      reason: 'exception',
      message: /SystemStackError/,
    },
    aborts: {
      files: processor('aborts', 'Process.kill("TERM", Process.pid) && sleep'),
      status: 'failed',
      reason: 'crashed',
      message: /signal 15/,
    },
    early_exit: {
      files: processor('early_exit', 'exit(0)'),
      status: 'failed',
      reason: 'crashed',
      message: /ended early, with exit status 0/,
    },
    endless_loop: {
      files: processor('endless_loop', 'loop { sleep 1 }'),
      status: 'failed',
      reason: 'timeout',
      message: /no end after/,
    },
    unbounded_allocation: {
      files: processor('unbounded_allocation', '(0..).map { "x" * (1 << 24) }'),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
};
