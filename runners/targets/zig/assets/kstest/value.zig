//! Any Kaitai value as one run-time type. It is made by reflection, so a test does not depend on which integer width,
//! optional or union the compiler chose for a field.
const std = @import("std");
const KaitaiStream = @import("kaitai_struct").KaitaiStream;

/// For what a test computes. It is apart from the allocator that is checked for leaks, and lasts as long as the process.
pub const scratch = scratch_arena.allocator();
var scratch_arena: std.heap.ArenaAllocator = .init(std.heap.page_allocator);

/// Errors of the test itself. Their names start with `Kstest`, so they are never taken for the parser's.
pub const Error = error{ KstestBadOperand, KstestNotANumber, KstestNotText, KstestBadInput, KstestAssertion, OutOfMemory };

pub fn fail(err: Error, comptime format: []const u8, args: anytype) Error {
    std.debug.print(format ++ "\n", args);
    return err;
}

pub const Value = union(enum) {
    absent,
    int: i128,
    float: f64,
    boolean: bool,
    slice: Slice,
    member: Member,
    array: Array,
    object: Object,
    stream: *KaitaiStream,

    /// Strings and byte arrays have one type in Zig. Only a literal or the tag of a switch tells them apart.
    pub const Slice = struct { bytes: []const u8, holds: Holds = .unknown };
    pub const Holds = enum { unknown, text, bytes };
    pub const Member = struct { enum_name: []const u8, number: i128, name: ?[]const u8 = null };
    /// The fields that a test may read of an object whose type it does not know.
    pub const CommonField = enum { _io, _parent };

    /// Of an `*anyopaque`, only the address is known.
    pub const Object = struct {
        address: *anyopaque,
        type_name: ?[]const u8 = null,
        read: ?*const fn (*anyopaque, CommonField) Value = null,
    };

    /// A view of the parser's own array, which is not copied.
    pub const Array = struct {
        items: *const anyopaque,
        len: usize,
        read: *const fn (*const anyopaque, usize) Value,

        pub fn at(self: Array, index: usize) Value {
            return self.read(self.items, index);
        }
    };

    pub fn of(native: anytype) Value {
        const T = @TypeOf(native);
        if (T == Value) return native;
        if (T == *KaitaiStream) return .{ .stream = native };
        if (T == *anyopaque) return .{ .object = .{ .address = native } };
        return switch (@typeInfo(T)) {
            .int => .{ .int = native },
            .float => .{ .float = native },
            .bool => .{ .boolean = native },
            .optional => if (native) |present| of(present) else .absent,
            .@"enum" => .{ .member = .{
                .enum_name = @typeName(T),
                .number = @intFromEnum(native),
                .name = std.enums.tagName(T, native),
            } },
            .@"union" => switch (native) {
                inline else => |payload, tag| ofCase(of(payload), @tagName(tag)),
            },
            .pointer => |pointer| if (pointer.size == .slice)
                .{ .slice = .{ .bytes = native } }
            else if (comptime isList(pointer.child))
                ofItems(native.items)
            else
                ofObject(pointer.child, native),
            else => @compileError("kstest cannot read a " ++ @typeName(T)),
        };
    }

    fn ofCase(payload: Value, tag: []const u8) Value {
        if (payload != .slice) return payload;
        return .{ .slice = .{ .bytes = payload.slice.bytes, .holds = if (std.mem.eql(u8, tag, "str")) .text else .bytes } };
    }

    fn ofObject(comptime T: type, object: *T) Value {
        const reader = struct {
            fn read(address: *anyopaque, which: CommonField) Value {
                const typed: *T = @ptrCast(@alignCast(address));
                return if (which == ._io) of(typed._io) else of(typed._parent);
            }
        };
        const has_common_fields = @hasField(T, "_io") and @hasField(T, "_parent");
        return .{ .object = .{ .address = object, .type_name = @typeName(T), .read = if (has_common_fields) reader.read else null } };
    }

    pub fn ofItems(items: anytype) Value {
        const Item = std.meta.Elem(@TypeOf(items));
        const reader = struct {
            fn read(first: *const anyopaque, index: usize) Value {
                return of(@as([*]const Item, @ptrCast(@alignCast(first)))[index]);
            }
        };
        return .{ .array = .{ .items = @ptrCast(items.ptr), .len = items.len, .read = reader.read } };
    }

    /// What it holds, which must be of this kind.
    pub fn get(self: Value, comptime kind: std.meta.Tag(Value)) Error!@FieldType(Value, @tagName(kind)) {
        if (self == kind) return @field(self, @tagName(kind));
        return fail(error.KstestBadOperand, "expected a value of the kind `{s}`, and got {f}", .{ @tagName(kind), self });
    }

    /// The object as a `T`. The type of an `*anyopaque` cannot be checked.
    pub fn as(self: Value, comptime T: type) Error!*T {
        return @ptrCast(@alignCast(try self.addressOf(@typeName(T))));
    }

    fn addressOf(self: Value, type_name: []const u8) Error!*anyopaque {
        if (self == .object and std.mem.eql(u8, self.object.type_name orelse type_name, type_name)) return self.object.address;
        return fail(error.KstestBadOperand, "expected an object of {s}, and got {f}", .{ type_name, self });
    }

    /// The same value, with each string or byte array in it taken as `holds` unless it is known to be the other.
    pub fn shownAs(self: Value, holds: Holds) Shown {
        return .{ .value = self, .holds = holds };
    }

    pub fn format(self: Value, writer: *std.Io.Writer) std.Io.Writer.Error!void {
        return self.shownAs(.bytes).format(writer);
    }
};

/// A generated type has `_arena`, and may have fields named `items` and `capacity` too.
pub fn isList(comptime T: type) bool {
    return @typeInfo(T) == .@"struct" and @hasField(T, "items") and @hasField(T, "capacity") and !@hasField(T, "_arena");
}

/// Prints a value on one line.
const Shown = struct {
    value: Value,
    holds: Value.Holds,

    pub fn format(self: Shown, writer: *std.Io.Writer) std.Io.Writer.Error!void {
        switch (self.value) {
            .absent => try writer.writeAll("null"),
            .int => |number| try writer.print("{d}", .{number}),
            .float => |number| try printFloat(writer, number),
            .boolean => |truth| try writer.print("{}", .{truth}),
            .slice => |slice| {
                const holds = if (slice.holds == .unknown) self.holds else slice.holds;
                try if (holds == .text) printText(writer, slice.bytes) else printBytes(writer, slice.bytes);
            },
            .member => |member| try writer.print("{s}.{s} ({d})", .{ member.enum_name, member.name orelse "_", member.number }),
            .array => |array| {
                try writer.writeAll("[");
                for (0..array.len) |index| {
                    try writer.print("{s}{f}", .{ if (index > 0) ", " else "", array.at(index).shownAs(self.holds) });
                }
                try writer.writeAll("]");
            },
            .object => |object| try writer.print("an object of {s}", .{object.type_name orelse "an unknown type"}),
            .stream => try writer.writeAll("a stream"),
        }
    }
};

fn printFloat(writer: *std.Io.Writer, number: f64) !void {
    const is_plain = number == 0 or (@abs(number) >= 1e-4 and @abs(number) < 1e16);
    try if (is_plain) writer.print("{d}", .{number}) else writer.print("{e}", .{number});
}

fn printBytes(writer: *std.Io.Writer, bytes: []const u8) !void {
    try writer.writeAll("[");
    for (bytes, 0..) |byte, index| try writer.print("{s}0x{x:0>2}", .{ if (index > 0) ", " else "", byte });
    try writer.writeAll("]");
}

/// All but printable ASCII is escaped, so two strings that differ never look alike.
fn printText(writer: *std.Io.Writer, bytes: []const u8) !void {
    const view = std.unicode.Utf8View.init(bytes) catch return printBytes(writer, bytes);
    var characters = view.iterator();
    try writer.writeAll("\"");
    while (characters.nextCodepoint()) |code| {
        if (code == '"' or code == '\\') try writer.writeAll("\\");
        if (code > 0xffff) {
            try writer.print("\\u{{{x}}}", .{code});
        } else if (code < ' ' or code > '~') {
            try writer.print("\\u{x:0>4}", .{code});
        } else try writer.writeByte(@intCast(code));
    }
    try writer.writeAll("\"");
}
