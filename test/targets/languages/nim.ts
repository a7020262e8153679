import type { Language } from '../language.js';

/** A custom processor that runs this statement on `bytes`. */
function processor(fault: string, body: string, declarations = '') {
  const source = `${declarations}
proc ${fault}_fx*(bytes: seq[byte]): seq[byte] =
  result = bytes
  ${body}
`;
  return { [`${fault}_fx.nim`]: source };
}

export const nim: Language = {
  name: 'nim',
  jobs: ['nim'],
  needsRuntimeFolder: true,
  parityJobs: [],
  decodesSilently: true,
  walkerFormatEdits: [
    // The code for a sized switch with no default case does not compile.
    ['{0: leaf}', '{0: leaf, _: leaf}'],
    ['{1: leaf}', '{1: leaf, _: leaf}'],
    // A number beyond the enum's members is a `RangeDefect`.
    ['2: dog}', '2: dog, 9: yak}'],
  ],
  kaitaiBugs: {
    'Value.Null': 'An absent number is 0.',
    'Error.AnyValidation': 'The compiler ignores `valid`.',
    'Error.Below': 'The compiler ignores `valid`.',
  },
  faults: {
    type_error: {
      files: processor('type_error', 'result = "text"'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /type mismatch/,
    },
    c_error: {
      files: processor('c_error', '{.emit: "not C at all;".}'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /error: /,
    },
    link_error: {
      files: processor('link_error', 'definedNowhere()', 'proc definedNowhere() {.importc.}'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /definedNowhere/,
    },
    raises: {
      files: processor('raises', 'raise newException(KeyError, "on purpose")'),
      status: 'failed',
      reason: 'exception',
      message: /on purpose/,
    },
    segfault: {
      files: processor('segfault', 'cast[ptr int](8)[] = 1'),
      status: 'failed',
      reason: 'crashed',
      message: /SIGSEGV/,
    },
    stack_overflow: {
      files: processor('stack_overflow', 'result.add stack_overflow_fx(bytes)'),
      status: 'failed',
      reason: 'crashed',
      message: /call depth limit/,
    },
    early_exit: {
      files: processor('early_exit', 'quit(0)'),
      status: 'failed',
      reason: 'crashed',
      message: /exit status 0/,
    },
    endless_loop: {
      files: processor('endless_loop', 'while true: sleep(1000)', 'import std/os'),
      status: 'failed',
      reason: 'timeout',
    },
    unbounded_allocation: {
      files: processor('unbounded_allocation', 'while true: discard alloc0(1 shl 24)'),
      status: 'failed',
      reason: 'out_of_memory',
    },
  },
};
