//! Assertions. A failed one prints the message that kstest reads back, and returns `error.KstestAssertion`.
const std = @import("std");
const values = @import("value.zig");
const Value = values.Value;
const Error = values.Error;

const absolute_tolerance = 1e-6;
const relative_tolerance = 1e-5;

fn floatsMatch(a: f64, b: f64) bool {
    if (a == b or (std.math.isNan(a) and std.math.isNan(b))) return true;
    const difference = @abs(a - b);
    return difference <= absolute_tolerance and difference <= relative_tolerance * @max(@abs(a), @abs(b));
}

fn matches(actual: Value, expected: Value) bool {
    // A switch over integers and floats can hold either.
    if (actual == .int and expected == .float) return floatsMatch(@floatFromInt(actual.int), expected.float);
    if (std.meta.activeTag(actual) != std.meta.activeTag(expected)) return false;
    return switch (expected) {
        .absent => true,
        .int => |number| actual.int == number,
        .float => |number| floatsMatch(actual.float, number),
        .boolean => |truth| actual.boolean == truth,
        .slice => |slice| std.mem.eql(u8, actual.slice.bytes, slice.bytes) and
            (actual.slice.holds == slice.holds or actual.slice.holds == .unknown or slice.holds == .unknown),
        .member => |member| actual.member.number == member.number and std.mem.eql(u8, actual.member.enum_name, member.enum_name),
        .array => |array| actual.array.len == array.len and for (0..array.len) |index| {
            if (!matches(actual.array.at(index), array.at(index))) break false;
        } else true,
        .object, .stream => false,
    };
}

/// `holds` says how to print strings and byte arrays.
pub fn expectEqual(label: []const u8, holds: Value.Holds, actual: Value, expected: Value) Error!void {
    if (matches(actual, expected)) return;
    const args = .{ label, expected.shownAs(holds), actual.shownAs(holds) };
    return values.fail(error.KstestAssertion, "{s}\n  expected: {f}\n  actual:   {f}", args);
}

/// Whether the error is what a `.kst` calls `name`.
pub fn isError(err: anyerror, name: []const u8) bool {
    const eql = std.mem.eql;
    if (eql(u8, name, "AnyError")) return err != error.OutOfMemory and !std.mem.startsWith(u8, @errorName(err), "Kstest");
    return eql(u8, name, switch (err) {
        error.EndOfStream => "EndOfStreamError",
        error.InvalidCharacter, error.Overflow, error.KstestNotANumber => "ConversionError",
        error.IllegalSequence, error.KstestNotText => "DecodingError",
        else => @errorName(err),
    });
}

/// A Zig error has no message but its name, such as `EndOfStream`, so `message` is compared with that.
pub fn expectError(label: []const u8, name: []const u8, message: ?[]const u8, outcome: anyerror!Value) Error!void {
    const start = "{s}\n  expected: {s}\n  actual:   ";
    if (outcome) |_| {
        return values.fail(error.KstestAssertion, start ++ "no error", .{ label, name });
    } else |err| {
        if (err == error.OutOfMemory) return error.OutOfMemory;
        if (!isError(err, name)) return values.fail(error.KstestAssertion, start ++ "error.{t}", .{ label, name, err });
        if (std.mem.eql(u8, message orelse return, @errorName(err))) return;
        return values.fail(error.KstestAssertion, start ++ "{t}", .{ label, message.?, err });
    }
}

/// Tells kstest's journal which assertion comes next. Under Zig's own test runner there is no journal.
pub fn mark(text: []const u8) Error!void {
    const path = std.process.getEnvVarOwned(values.scratch, "KSTEST_JOURNAL") catch return;
    const line = try std.fmt.allocPrint(values.scratch, "{{\"check\": \"{s}\"}}\n", .{text});
    append(path, line) catch |err| return values.fail(error.KstestBadInput, "cannot write to {s}: error.{t}", .{ path, err });
}

fn append(path: []const u8, line: []const u8) !void {
    const file = try std.fs.cwd().openFile(path, .{ .mode = .read_write });
    defer file.close();
    try file.pwriteAll(line, try file.getEndPos());
}
