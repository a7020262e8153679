import type { Files } from '../../scratch.js';
import type { Language } from '../language.js';

/** A custom processor whose `decode` runs `body`, after the declarations in `before`. */
export function processor(name: string, body: string, before = ''): Files {
  return {
    [`${name}_fx.h`]: `#include <string>
struct ${name}_fx_t { std::string decode(std::string bytes); };
`,
    [`${name}_fx.cpp`]: `#include "${name}_fx.h"
${before}
std::string ${name}_fx_t::decode(std::string bytes) {
    ${body}
    return bytes;
}
`,
  };
}

const signedByte = {
  ExprBytesNonLiteral:
    "Upstream's own spec compares a signed `char` with 255. The generated code holds the right bytes.",
};

export const cpp_stl: Language = {
  name: 'cpp_stl',
  jobs: ['cpp_stl_11', 'cpp_stl_98'],
  faults: {
    does_not_compile: {
      files: processor('does_not_compile', 'no_such_function();'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /no_such_function/,
    },
    link_error: {
      files: processor('link_error', 'never_defined();', 'void never_defined();'),
      status: 'format_build_failed',
      reason: 'build_error',
      message: /never_defined/,
    },
    segfault: {
      files: processor('segfault', 'volatile int* nowhere = 0; *nowhere = 1;'),
      status: 'failed',
      reason: 'crashed',
      message: /SIGSEGV/,
    },
    stack_overflow: {
      files: processor('stack_overflow', 'bytes += decode(bytes);'),
      status: 'failed',
      reason: 'crashed',
      message: /SIGSEGV/,
    },
    endless_loop: {
      files: processor('endless_loop', 'for (volatile bool forever = true; forever;) {}'),
      status: 'failed',
      reason: 'timeout',
    },
    unbounded_allocation: {
      files: processor('unbounded_allocation', "for (;;) new std::string(1 << 20, 'x');"),
      status: 'failed',
      reason: 'out_of_memory',
    },
    leak: {
      files: processor('leak', 'new char[77];'),
      status: 'leak',
      reason: 'memory_error',
      message: /77 bytes in 1 blocks are definitely lost/,
    },
    uninitialised_read: {
      files: processor('uninitialised_read', 'int* fresh = new int; if (*fresh == 5) bytes.reserve(99); delete fresh;'),
      status: 'failed',
      reason: 'memory_error',
      message: /uninitialised/,
    },
  },
  walkerDifferences: { 'crate.mixed': 'Generated code adds no item to a repeated switch where no case matches.' },
  parityExceptions: { cpp_stl_11: signedByte },
  parityJobs: ['cpp_stl_11'],
  slowParityJobs: ['cpp_stl_98'],
};
