//! Writes the values that a generated walker visits, a line for each.
const std = @import("std");
const values = @import("value.zig");
const Value = values.Value;
const Input = @import("input.zig").Input;
const isError = @import("assertions.zig").isError;

pub const Walker = struct {
    /// `name` is the `@typeName`. `walk` writes the members of an object.
    pub const Type = struct { name: []const u8, walk: *const fn (*Walker, Value) anyerror!void };

    pub const Plan = struct {
        /// In the order of their indexes.
        types: []const Type,
        /// An error is written under the first of these names that it matches.
        errors: []const []const u8,
        parse: *const fn (*Input) anyerror!Value,
    };

    plan: Plan,
    output: *std.Io.Writer,
    decisions: []const u8,

    /// Each line of the list has the path of an input, the path of its output, and which recursive instances to follow.
    pub fn walkAll(list_path: []const u8, plan: Plan) !void {
        const list = try std.fs.cwd().readFileAlloc(values.scratch, list_path, std.math.maxInt(usize));
        var lines = std.mem.tokenizeScalar(u8, list, '\n');
        while (lines.next()) |line| {
            var fields = std.mem.splitScalar(u8, line, '\t');
            const data_path = fields.first();
            const file = try std.fs.cwd().createFile(fields.next().?, .{});
            defer file.close();
            var buffer: [1 << 16]u8 = undefined;
            var writer = file.writer(&buffer);
            var walker: Walker = .{ .plan = plan, .output = &writer.interface, .decisions = fields.rest() };
            const input = try Input.open(data_path);
            defer input.close();
            errdefer walker.output.flush() catch {};
            try walker.outcome(.unknown, plan.parse(input));
            try walker.output.writeAll("end\n");
            try walker.output.flush();
        }
    }

    pub fn follow(self: *Walker) !bool {
        const is_followed = std.mem.startsWith(u8, self.decisions, "1");
        if (self.decisions.len > 0) self.decisions = self.decisions[1..];
        if (!is_followed) try self.output.writeAll("?\n");
        return is_followed;
    }

    /// Writes a value, or the parser's error in its place. `holds` says what its strings or byte arrays are.
    pub fn outcome(self: *Walker, holds: Value.Holds, result: anyerror!Value) anyerror!void {
        return self.write(holds, result catch |err| {
            for (self.plan.errors) |name| {
                if (isError(err, name)) return self.output.print("! {s} error.{t}\n", .{ name, err });
            }
            return err;
        });
    }

    fn write(self: *Walker, holds: Value.Holds, value: Value) anyerror!void {
        const output = self.output;
        switch (value) {
            .absent => try output.writeAll("n\n"),
            .int => |number| try self.writeInt(number),
            .member => |member| try self.writeInt(member.number),
            .float => |number| try if (std.math.isNan(number)) output.writeAll("f nan\n") else output.print("f {e}\n", .{number}),
            .boolean => |truth| try output.writeAll(if (truth) "b 1\n" else "b 0\n"),
            .slice => |slice| {
                const is_text = (if (slice.holds == .unknown) holds else slice.holds) == .text;
                try output.print("{s} {x}\n", .{ if (is_text) "s" else "x", slice.bytes });
            },
            .array => |array| {
                try output.print("[ {d}\n", .{array.len});
                for (0..array.len) |index| try self.write(holds, array.at(index));
                try output.writeAll("]\n");
            },
            .object => |object| for (self.plan.types, 0..) |known, index| {
                if (!std.mem.eql(u8, known.name, object.type_name orelse "")) continue;
                try output.print("{{ {d}\n", .{index});
                try known.walk(self, value);
                break try output.writeAll("}\n");
            } else try output.print("u {f}\n", .{value}),
            .stream => try output.print("u {f}\n", .{value}),
        }
    }

    /// Printing an `i128` takes many times as long as printing an `i64`.
    fn writeInt(self: *Walker, number: i128) !void {
        if (std.math.cast(i64, number)) |small| return self.output.print("i {d}\n", .{small});
        return self.output.print("i {d}\n", .{number});
    }
};
