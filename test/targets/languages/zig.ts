import { upperCamel } from '../../../support/names.js';
import type { Language } from '../language.js';

/** An opaque type whose `create` runs these statements. */
function opaqueType(fault: string, body: string, declarations = '') {
  const name = upperCamel(`${fault}_fx`);
  const source = `const std = @import("std");
const KaitaiStream = @import("kaitai_struct").KaitaiStream;
${declarations}
pub const ${name} = struct {
    pub fn create(arena: *std.heap.ArenaAllocator, _: *KaitaiStream, _: ?*anyopaque, _: ?*anyopaque) !*${name} {
        ${body}
        return arena.allocator().create(${name});
    }
    unused: u8,
};
`;
  return { [`${fault}_fx.zig`]: source };
}

const doesNotBuild = { status: 'format_build_failed', reason: 'build_error' } as const;
const crashed = { status: 'failed', reason: 'crashed' } as const;

export const zig: Language = {
  name: 'zig',
  jobs: ['zig'],
  needsRuntimeFolder: true,
  needsNextCompiler: true,
  faultsInOpaqueTypes: true,
  parityJobs: [],
  faults: {
    syntax_error: { files: opaqueType('syntax_error', 'const = ;'), ...doesNotBuild, message: /syntax_error_fx\.zig/ },
    unused_error: {
      files: opaqueType('unused_error', '', 'pub fn neverCalled() u8 { return "text"; }'),
      ...doesNotBuild,
      message: /unused_error_fx\.zig/,
    },
    link_error: {
      files: opaqueType('link_error', 'definedNowhere();', 'extern fn definedNowhere() void;'),
      ...doesNotBuild,
      message: /definedNowhere/,
    },
    missing_file: { files: {}, ...doesNotBuild, message: /missing_file_fx\.zig/ },
    returns_error: {
      files: opaqueType('returns_error', 'if (true) return error.OnPurpose;'),
      status: 'failed',
      reason: 'exception',
      message: /error\.OnPurpose/,
    },
    panics: { files: opaqueType('panics', 'if (true) @panic("on purpose");'), ...crashed, message: /on purpose/ },
    segfault: {
      files: opaqueType('segfault', '@as(*volatile u8, @ptrFromInt(8)).* = 1;'),
      ...crashed,
      message: /Segmentation fault/,
    },
    stack_overflow: {
      files: opaqueType('stack_overflow', 'descend();', 'fn descend() void { descend(); }'),
      ...crashed,
    },
    early_exit: { files: opaqueType('early_exit', 'if (true) std.process.exit(0);'), ...crashed },
    endless_loop: {
      files: opaqueType('endless_loop', 'if (true) while (true) std.Thread.sleep(1e9);'),
      status: 'failed',
      reason: 'timeout',
    },
    unbounded_allocation: {
      files: opaqueType(
        'unbounded_allocation',
        'if (true) while (true) @memset(try arena.allocator().alloc(u8, 1 << 24), 1);',
      ),
      status: 'failed',
      reason: 'out_of_memory',
    },
    leaks: {
      files: opaqueType('leaks', '_ = try arena.child_allocator.alloc(u8, 10);'),
      status: 'leak',
      reason: 'memory_error',
    },
  },
};
