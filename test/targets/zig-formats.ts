/**
 * Zig parsers written by hand, with the interface of generated ones. No published Kaitai compiler generates Zig, so
 * these stand in for its output.
 */
import { loadSuite } from '../../ci/api.js';
import { compileToFolder } from '../../runners/compiler/compiled-folder.js';
import type { Compiler } from '../../runners/compiler/compiler.js';
import { zig } from '../../runners/targets/zig/index.js';
import { upperCamel } from '../../support/names.js';
import { scratch } from '../scratch.js';

export interface Parser {
  /** By name: the field's type, and the expression that reads it. `io`, `memory` and `self` are in scope. */
  fields: Record<string, [type: string, value: string]>;
  params?: string;
  declarations?: string;
}

function structOf(name: string, { fields, params = '', declarations = '' }: Parser, parent = 'anyopaque', root = name) {
  const entries = Object.entries(fields);
  return `pub const ${name} = struct {
    pub fn create(arena: *std.heap.ArenaAllocator, io: *Stream, parent: ?*${parent}, root: ?*${root}, ${params}) !*${name} {
        const memory = arena.allocator();
        const self = try memory.create(${name});
        self._arena, self._io, self._parent, self._root = .{ arena, io, parent, ${root === name ? 'root orelse self' : 'root'} };
        ${entries.map(([field, [, value]]) => `self.${field} = ${value};`).join('\n        ')}
        return self;
    }
    ${declarations}
    ${entries.map(([field, [type]]) => `${field}: ${type},`).join(' ')}
    _arena: *std.heap.ArenaAllocator, _io: *Stream, _parent: ?*${parent}, _root: ?*${root},
};`;
}

const PRELUDE = `const std = @import("std");
const Stream = @import("kaitai_struct").KaitaiStream;
fn listOf(comptime T: type, memory: std.mem.Allocator, items: []const T) !*std.ArrayList(T) {
    const list = try memory.create(std.ArrayList(T));
    list.* = .fromOwnedSlice(try memory.dupe(T, items));
    return list;
}
`;

const SLICE = '[]const u8';
const STRZ = 'try io.readBytesTerm(memory, 0, false, true, true)';
export const BYTE: [string, string] = ['u8', 'try io.readU1()'];

function list(type: string, item: string, count: number): [string, string] {
  return [`*std.ArrayList(${type})`, `try listOf(${type}, memory, &.{ ${Array(count).fill(item).join(', ')} })`];
}

/** For the formats of `probe-suite.ts`. */
export const PROBE_PARSERS: Record<string, Parser> = {
  probe: {
    declarations: `pub const Animal = enum(i32) { cat = 1, dog = 2, _ };
    ${structOf('Leaf', { fields: { size_code: BYTE } }, 'Probe', 'Probe')}`,
    fields: {
      small: BYTE,
      negative: ['i16', 'try io.readS2le()'],
      wide: ['u32', 'try io.readU4le()'],
      huge: ['u64', 'try io.readU8le()'],
      single: ['f32', 'try io.readF4le()'],
      precise: ['f64', 'try io.readF8le()'],
      word: [SLICE, STRZ],
      digits: [SLICE, STRZ],
      blank: [SLICE, STRZ],
      blob: [SLICE, 'try io.readBytes(memory, 3)'],
      letters: [SLICE, 'try io.readBytes(memory, 2)'],
      pet: ['Animal', '@enumFromInt(try io.readU1())'],
      numbers: list('u16', 'try io.readU2le()', 3),
      words: list(SLICE, STRZ, 2),
      zero: ['?u8', 'try io.readU1()'],
      absent: ['?u8', 'null'],
      child: ['*Leaf', 'try Leaf.create(arena, io, self, self)'],
      orphan: ['?*Leaf', 'null'],
      on_bit: ['bool', 'try io.readBitsIntBe(1) != 0'],
      off_bit: ['bool', 'try io.readBitsIntBe(1) != 0'],
    },
  },
  guarded: {
    declarations: 'pub fn far(self: *Guarded) !u8 { try self._io.seek(1); return self._io.readU1(); }',
    fields: { level: ['u8', 'try io.readU1(); if (self.level < 2) return error.ValidationLessThanError'] },
  },
  small_floats: {
    fields: {
      third: ['f32', 'try io.readF4be()'],
      tiny: ['f64', 'try io.readF8be()'],
      pair: list('f64', 'try io.readF8be()', 2),
    },
  },
  wide_enum: {
    declarations: 'pub const Animal = enum(i32) { dog = 2, _ };',
    fields: { pet: ['Animal', '@enumFromInt(try io.readU8be())'] },
  },
  sized: {
    params: 'len_body: u8, has_tail: bool',
    fields: {
      body: [SLICE, 'try io.readBytes(memory, len_body)'],
      tail: ['?u8', 'if (has_tail) try io.readU1() else null'],
    },
  },
  whole_text: { fields: { body: [SLICE, 'try Stream.bytesToStr(memory, try io.readBytesFull(memory), "UTF-8")'] } },
};

/** A folder for `--compiled`. A format with no parser here has one byte, as `one` and as `value`. */
export async function compiledByHand(suite: string, parsers: Record<string, Parser>): Promise<string> {
  const sourceOf = (id: string) =>
    PRELUDE + structOf(upperCamel(id), parsers[id] ?? { fields: { one: BYTE, value: ['u8', 'self.one'] } });
  const compiler: Compiler = {
    version: 'by hand',
    compile: async (formats) =>
      new Map(
        formats.map(({ id }) => [
          id,
          { kind: 'compiled', files: [{ path: `${id}.zig`, content: sourceOf(id) }], warnings: [] },
        ]),
      ),
  };
  const folder = scratch();
  await compileToFolder(compiler, loadSuite(suite), zig.compile, `${folder}/zig`);
  return folder;
}
