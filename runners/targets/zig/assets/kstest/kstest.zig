//! All that a generated test uses, as `ks`. Each Kaitai expression in a test gives a `Value`.
const std = @import("std");
const values = @import("value.zig");
const assertions = @import("assertions.zig");

pub const Value = values.Value;
pub const Input = @import("input.zig").Input;
pub const Walker = @import("walker.zig").Walker;
pub const op = @import("operations.zig");
pub const expectEqual = assertions.expectEqual;
pub const expectError = assertions.expectError;
pub const mark = assertions.mark;

pub fn int(number: i128) Value {
    return .{ .int = number };
}

pub fn float(number: f64) Value {
    return .{ .float = number };
}

pub const infinity = std.math.inf(f64);
pub const nan = std.math.nan(f64);

pub fn boolean(truth: bool) Value {
    return .{ .boolean = truth };
}

pub fn text(utf8: []const u8) Value {
    return .{ .slice = .{ .bytes = utf8, .holds = .text } };
}

pub fn bytes(content: []const u8) Value {
    return .{ .slice = .{ .bytes = content, .holds = .bytes } };
}

/// A number that the enum does not list. It need not fit the enum's own integer type.
pub fn unlisted(comptime Enum: type, number: i128) Value {
    return .{ .member = .{ .enum_name = @typeName(Enum), .number = number } };
}

pub fn list(items: []const Value) values.Error!Value {
    return .ofItems(try values.scratch.dupe(Value, items));
}

pub fn field(comptime T: type, comptime name: []const u8, object: Value) values.Error!Value {
    return .of(@field(try object.as(T), name));
}

pub fn commonField(which: Value.CommonField, value: Value) values.Error!Value {
    const object = try value.get(.object);
    const read = object.read orelse return values.fail(error.KstestBadOperand, "cannot read `{t}` of {f}", .{ which, value });
    return read(object.address, which);
}

pub fn instance(comptime T: type, comptime method: []const u8, object: Value) anyerror!Value {
    return .of(try @field(T, method)(try object.as(T)));
}

pub fn cast(comptime T: type, object: Value) values.Error!Value {
    return if (object == .absent) object else .of(try object.as(T));
}

/// Zig compiles only what is used. This makes it compile every public declaration of a file, and of the types in it.
pub fn compileWhole(comptime Container: type) void {
    @setEvalBranchQuota(1_000_000);
    for (std.meta.declarations(Container)) |declaration| {
        const address = &@field(Container, declaration.name);
        if (@TypeOf(address.*) != type) continue;
        const T = address.*;
        // An alias, such as `pub const Self = @This()`, is not followed.
        if (!std.mem.eql(u8, @typeName(T), @typeName(Container) ++ "." ++ declaration.name)) continue;
        switch (@typeInfo(T)) {
            .@"struct", .@"union", .@"enum" => compileWhole(T),
            else => {},
        }
    }
}
