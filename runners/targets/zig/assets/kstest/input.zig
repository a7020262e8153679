//! Opens a test's data, and parses it with a generated type.
const std = @import("std");
const KaitaiStream = @import("kaitai_struct").KaitaiStream;
const values = @import("value.zig");
const Value = values.Value;
const Error = values.Error;

/// What a parsed object points to for as long as it lives.
pub const Input = struct {
    buffer: [4096]u8,
    reader: std.fs.File.Reader,
    stream: KaitaiStream,
    arena: std.heap.ArenaAllocator,

    pub fn open(path: []const u8) Error!*Input {
        const self = try std.testing.allocator.create(Input);
        errdefer std.testing.allocator.destroy(self);
        const file = std.fs.cwd().openFile(path, .{}) catch |err|
            return values.fail(error.KstestBadInput, "cannot open {s}: error.{t}", .{ path, err });
        self.reader = file.reader(&self.buffer);
        self.stream = KaitaiStream.fromFileReader(&self.reader);
        self.arena = .init(std.testing.allocator);
        return self;
    }

    pub fn close(self: *Input) void {
        self.reader.file.close();
        self.arena.deinit();
        std.testing.allocator.destroy(self);
    }

    pub fn parse(self: *Input, comptime T: type, params: []const Value) anyerror!Value {
        // `create` takes the arena, the stream, the parent and the root, and then the format's own parameters.
        var args: std.meta.ArgsTuple(@TypeOf(T.create)) = undefined;
        args[0], args[1], args[2], args[3] = .{ &self.arena, &self.stream, null, null };
        if (params.len != args.len - 4) {
            return values.fail(error.KstestBadInput, "{s} takes {d} parameters", .{ @typeName(T), args.len - 4 });
        }
        inline for (4..args.len, 0..) |position, index| args[position] = try argument(@TypeOf(args[position]), params[index]);
        const root = try @call(.auto, T.create, args);
        // `_read` is public only under `ks-debug`, where `create` does not call it.
        if (@hasDecl(T, "_read")) try root._read();
        return .of(root);
    }
};

fn argument(comptime T: type, value: Value) Error!T {
    switch (@typeInfo(T)) {
        .int => if (std.math.cast(T, try value.get(.int))) |number| return number,
        .float => return @floatCast(try value.get(.float)),
        .bool => return value.get(.boolean),
        .@"enum" => |info| return @enumFromInt(try argument(info.tag_type, .{ .int = (try value.get(.member)).number })),
        .pointer => |pointer| if (pointer.size == .slice) {
            return (try value.get(.slice)).bytes;
        } else if (comptime values.isList(pointer.child)) {
            const items = try value.get(.array);
            const list = try values.scratch.create(pointer.child);
            list.* = .empty;
            const Item = std.meta.Elem(@TypeOf(list.items));
            for (0..items.len) |index| try list.append(values.scratch, try argument(Item, items.at(index)));
            return list;
        },
        else => {},
    }
    return values.fail(error.KstestBadInput, "{f} does not fit a parameter of the type {s}", .{ value, @typeName(T) });
}
