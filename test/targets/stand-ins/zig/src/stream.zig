//! A stand-in for Kaitai's Zig runtime, for kstest's own tests. It has what generated code calls, and no tuning.
const std = @import("std");
const Allocator = std.mem.Allocator;

pub const KaitaiStream = struct {
    source: union(enum) { bytes: []const u8, file: std.fs.File },
    position: usize = 0,
    /// The byte that bit fields are being read from, and how many of its bits are left.
    bits: u8 = 0,
    bits_left: u4 = 0,

    pub fn fromBytes(bytes: []const u8) KaitaiStream {
        return .{ .source = .{ .bytes = bytes } };
    }

    pub fn fromFileReader(reader: *std.fs.File.Reader) KaitaiStream {
        return .{ .source = .{ .file = reader.file } };
    }

    pub fn size(self: *KaitaiStream) !u64 {
        return switch (self.source) {
            .bytes => |bytes| bytes.len,
            .file => |file| try file.getEndPos(),
        };
    }

    pub fn pos(self: *KaitaiStream) u64 {
        return self.position;
    }

    pub fn isEof(self: *KaitaiStream) !bool {
        return self.bits_left == 0 and self.position >= try self.size();
    }

    pub fn seek(self: *KaitaiStream, position: u64) !void {
        self.bits_left = 0;
        self.position = position;
    }

    fn remaining(self: *KaitaiStream) !usize {
        return try self.size() -| self.position;
    }

    fn fill(self: *KaitaiStream, buffer: []u8) !void {
        self.bits_left = 0;
        if (buffer.len == 0) return;
        if (buffer.len > try self.remaining()) return error.EndOfStream;
        switch (self.source) {
            .bytes => |bytes| @memcpy(buffer, bytes[self.position..][0..buffer.len]),
            .file => |file| _ = try file.preadAll(buffer, self.position),
        }
        self.position += buffer.len;
    }

    fn numberReader(comptime T: type, comptime endian: std.builtin.Endian) fn (*KaitaiStream) anyerror!T {
        return struct {
            fn read(self: *KaitaiStream) anyerror!T {
                var buffer: [@sizeOf(T)]u8 = undefined;
                try self.fill(&buffer);
                return @bitCast(std.mem.readInt(std.meta.Int(.unsigned, @bitSizeOf(T)), &buffer, endian));
            }
        }.read;
    }

    pub const readU1 = numberReader(u8, .big);
    pub const readS1 = numberReader(i8, .big);
    pub const readU2be = numberReader(u16, .big);
    pub const readU2le = numberReader(u16, .little);
    pub const readU4be = numberReader(u32, .big);
    pub const readU4le = numberReader(u32, .little);
    pub const readU8be = numberReader(u64, .big);
    pub const readU8le = numberReader(u64, .little);
    pub const readS2be = numberReader(i16, .big);
    pub const readS2le = numberReader(i16, .little);
    pub const readS4be = numberReader(i32, .big);
    pub const readS4le = numberReader(i32, .little);
    pub const readS8be = numberReader(i64, .big);
    pub const readS8le = numberReader(i64, .little);
    pub const readF4be = numberReader(f32, .big);
    pub const readF4le = numberReader(f32, .little);
    pub const readF8be = numberReader(f64, .big);
    pub const readF8le = numberReader(f64, .little);

    fn readBit(self: *KaitaiStream, endian: std.builtin.Endian) !u64 {
        if (self.bits_left == 0) {
            self.bits = try self.readU1();
            self.bits_left = 8;
        }
        self.bits_left -= 1;
        return (self.bits >> @intCast(if (endian == .big) self.bits_left else 7 - self.bits_left)) & 1;
    }

    pub fn readBitsIntBe(self: *KaitaiStream, count: u7) !u64 {
        var result: u64 = 0;
        for (0..count) |_| result = result << 1 | try self.readBit(.big);
        return result;
    }

    pub fn readBitsIntLe(self: *KaitaiStream, count: u7) !u64 {
        var result: u64 = 0;
        for (0..count) |index| result |= try self.readBit(.little) << @intCast(index);
        return result;
    }

    pub fn readBytes(self: *KaitaiStream, allocator: Allocator, count: usize) ![]u8 {
        if (count > try self.remaining()) return error.EndOfStream;
        const bytes = try allocator.alloc(u8, count);
        try self.fill(bytes);
        return bytes;
    }

    pub fn readBytesFull(self: *KaitaiStream, allocator: Allocator) ![]u8 {
        return self.readBytes(allocator, try self.remaining());
    }

    pub fn readBytesTerm(self: *KaitaiStream, allocator: Allocator, end: u8, include: bool, consume: bool, required: bool) ![]const u8 {
        return self.readBytesTermMulti(allocator, &.{end}, include, consume, required);
    }

    pub fn readBytesTermMulti(self: *KaitaiStream, allocator: Allocator, end: []const u8, include: bool, consume: bool, required: bool) ![]const u8 {
        const start = self.position;
        const rest = try self.readBytesFull(allocator);
        const length = find(rest, end) orelse return if (required) error.EndOfStream else rest;
        self.position = start + length + if (consume) end.len else 0;
        return bytesTerminateMulti(rest, end, include);
    }

    /// A terminator of several bytes counts only at a multiple of its length.
    fn find(bytes: []const u8, end: []const u8) ?usize {
        var index: usize = 0;
        while (index + end.len <= bytes.len) : (index += end.len) {
            if (std.mem.startsWith(u8, bytes[index..], end)) return index;
        }
        return null;
    }

    pub fn bytesStripRight(bytes: []const u8, pad: u8) []const u8 {
        return std.mem.trimEnd(u8, bytes, &.{pad});
    }

    pub fn bytesTerminate(bytes: []const u8, end: u8, include: bool) []const u8 {
        return bytesTerminateMulti(bytes, &.{end}, include);
    }

    pub fn bytesTerminateMulti(bytes: []const u8, end: []const u8, include: bool) []const u8 {
        const length = find(bytes, end) orelse return bytes;
        return bytes[0 .. length + if (include) end.len else 0];
    }

    /// As with Kaitai's runtime, a format that names an unknown encoding does not build.
    pub fn bytesToStr(allocator: Allocator, bytes: []const u8, comptime encoding: []const u8) ![]const u8 {
        if (comptime std.mem.eql(u8, encoding, "UTF-8")) {
            return if (std.unicode.utf8ValidateSlice(bytes)) bytes else error.IllegalSequence;
        }
        if (comptime std.mem.eql(u8, encoding, "UTF-16LE")) return fromUtf16(allocator, bytes, .little);
        if (comptime std.mem.eql(u8, encoding, "UTF-16BE")) return fromUtf16(allocator, bytes, .big);
        if (comptime !std.mem.eql(u8, encoding, "ASCII")) @compileError("the stand-in cannot decode " ++ encoding);
        for (bytes) |byte| if (!std.ascii.isAscii(byte)) return error.IllegalSequence;
        return bytes;
    }

    fn fromUtf16(allocator: Allocator, bytes: []const u8, endian: std.builtin.Endian) ![]const u8 {
        if (bytes.len % 2 == 1) return error.IllegalSequence;
        const units = try allocator.alloc(u16, bytes.len / 2);
        for (units, 0..) |*unit, index| unit.* = std.mem.nativeToLittle(u16, std.mem.readInt(u16, bytes[2 * index ..][0..2], endian));
        return std.unicode.utf16LeToUtf8Alloc(allocator, units) catch |err| if (err == error.OutOfMemory) err else error.IllegalSequence;
    }

    pub fn processXorOne(allocator: Allocator, bytes: []const u8, key: u8) ![]u8 {
        return processXorMany(allocator, bytes, &.{key});
    }

    pub fn processXorMany(allocator: Allocator, bytes: []const u8, key: []const u8) ![]u8 {
        const result = try allocator.dupe(u8, bytes);
        for (result, 0..) |*byte, index| byte.* ^= key[index % key.len];
        return result;
    }

    pub fn processRotateLeft(allocator: Allocator, bytes: []const u8, amount: i32) ![]u8 {
        const result = try allocator.dupe(u8, bytes);
        for (result) |*byte| byte.* = std.math.rotl(u8, byte.*, @mod(amount, 8));
        return result;
    }

    pub fn processZlib(allocator: Allocator, bytes: []const u8) ![]u8 {
        var input: std.Io.Reader = .fixed(bytes);
        var window: [std.compress.flate.max_window_len]u8 = undefined;
        var inflater: std.compress.flate.Decompress = .init(&input, .zlib, &window);
        return inflater.reader.allocRemaining(allocator, .unlimited);
    }
};
