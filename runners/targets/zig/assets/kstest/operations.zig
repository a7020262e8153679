//! Kaitai's operators and methods. Integers have 128 bits, and a result beyond them is an error.
const std = @import("std");
const KaitaiStream = @import("kaitai_struct").KaitaiStream;
const values = @import("value.zig");
const Value = values.Value;
const Error = values.Error;
const fail = values.fail;
const scratch = values.scratch;

pub const IntOperator = enum { add, sub, mul, div, mod, bit_and, bit_or, bit_xor, shl, shr };

pub fn intOp(operator: IntOperator, left: Value, right: Value) Error!Value {
    const a = try left.get(.int);
    const b = try right.get(.int);
    const result = compute(operator, a, b);
    return .{ .int = result orelse return fail(error.KstestBadOperand, "cannot compute {t} of {d} and {d}", .{ operator, a, b }) };
}

fn compute(operator: IntOperator, a: i128, b: i128) ?i128 {
    return switch (operator) {
        .add => std.math.add(i128, a, b) catch null,
        .sub => std.math.sub(i128, a, b) catch null,
        .mul => std.math.mul(i128, a, b) catch null,
        .div => floorDiv(a, b),
        .mod => a -% b *% (floorDiv(a, b) orelse return null),
        .bit_and => a & b,
        .bit_or => a | b,
        .bit_xor => a ^ b,
        .shl => if (b < 0 or b > 126) null else compute(.mul, a, @as(i128, 1) << @intCast(b)),
        .shr => if (b < 0) null else a >> @intCast(@min(b, 127)),
    };
}

fn floorDiv(a: i128, b: i128) ?i128 {
    const quotient = std.math.divTrunc(i128, a, b) catch return null;
    return if (quotient * b != a and (a < 0) != (b < 0)) quotient - 1 else quotient;
}

pub fn real(number: Value) Error!f64 {
    return if (number == .int) @floatFromInt(number.int) else number.get(.float);
}

pub fn truth(condition: Value) Error!bool {
    return condition.get(.boolean);
}

pub fn truncate(number: Value) Error!Value {
    const float = try real(number);
    if (@abs(float) < 0x1p127) return .{ .int = @intFromFloat(float) };
    return fail(error.KstestBadOperand, "{f} has no integer part that fits", .{number});
}

/// Of two numbers, strings or byte arrays. NaN has none.
fn order(left: Value, right: Value) Error!?std.math.Order {
    if (left == .slice) return std.mem.order(u8, left.slice.bytes, try bytesOf(right));
    if (left == .int and right == .int) return std.math.order(left.int, right.int);
    const a = try real(left);
    const b = try real(right);
    return if (std.math.isNan(a) or std.math.isNan(b)) null else std.math.order(a, b);
}

pub fn is(operator: std.math.CompareOperator, left: Value, right: Value) Error!Value {
    return .{ .boolean = if (try order(left, right)) |found| found.compare(operator) else false };
}

pub fn compare(left: Value, right: Value) Error!Value {
    return .{ .int = switch (std.mem.order(u8, try bytesOf(left), try bytesOf(right))) {
        .lt => -1,
        .eq => 0,
        .gt => 1,
    } };
}

pub fn numberOf(member: Value) Error!Value {
    return .{ .int = (try member.get(.member)).number };
}

fn bytesOf(slice: Value) Error![]const u8 {
    return (try slice.get(.slice)).bytes;
}

fn text(bytes: []const u8) Value {
    return .{ .slice = .{ .bytes = bytes, .holds = .text } };
}

fn charactersOf(string: Value) Error![][]const u8 {
    const view = std.unicode.Utf8View.init(try bytesOf(string)) catch
        return fail(error.KstestBadOperand, "the string {f} is not UTF-8", .{string});
    var characters: std.ArrayList([]const u8) = .empty;
    var iterator = view.iterator();
    while (iterator.nextCodepointSlice()) |character| try characters.append(scratch, character);
    return characters.items;
}

pub fn digits(number: Value) Error!Value {
    return text(try std.fmt.allocPrint(scratch, "{d}", .{try number.get(.int)}));
}

pub fn concat(left: Value, right: Value) Error!Value {
    return text(try std.mem.concat(scratch, u8, &.{ try bytesOf(left), try bytesOf(right) }));
}

pub fn textLength(string: Value) Error!Value {
    return .of((try charactersOf(string)).len);
}

pub fn reverse(string: Value) Error!Value {
    const characters = try charactersOf(string);
    std.mem.reverse([]const u8, characters);
    return text(try std.mem.concat(scratch, u8, characters));
}

pub fn substring(string: Value, from: Value, to: Value) Error!Value {
    const characters = try charactersOf(string);
    const end = @min(try indexBelow(std.math.maxInt(usize), to), characters.len);
    const start = @min(try indexBelow(std.math.maxInt(usize), from), end);
    return text(try std.mem.concat(scratch, u8, characters[start..end]));
}

pub fn parseInt(string: Value, radix: Value) Error!Value {
    const bytes = try bytesOf(string);
    const base = try indexBelow(37, radix);
    // Zig's own parser skips underscores, and takes the base 0 from a prefix.
    if (base >= 2 and std.mem.indexOfScalar(u8, bytes, '_') == null) {
        if (std.fmt.parseInt(i128, bytes, @intCast(base))) |number| return .{ .int = number } else |_| {}
    }
    return fail(error.KstestNotANumber, "{f} is not a number in base {d}", .{ string.shownAs(.text), base });
}

pub fn decode(bytes: Value, comptime encoding: []const u8) Error!Value {
    return text(KaitaiStream.bytesToStr(scratch, try bytesOf(bytes), encoding) catch |err| {
        if (err == error.OutOfMemory) return error.OutOfMemory;
        return fail(error.KstestNotText, "{f} cannot be read as {s}: error.{t}", .{ bytes, encoding, err });
    });
}

fn indexBelow(limit: usize, index: Value) Error!usize {
    const number = try index.get(.int);
    if (number >= 0 and number < limit) return @intCast(number);
    return fail(error.KstestBadOperand, "{d} is out of range: it must be at least 0, and below {d}", .{ number, limit });
}

/// Of an array or a byte array.
fn itemsOf(sequence: Value) Error!Value.Array {
    return if (sequence == .slice) Value.ofItems(sequence.slice.bytes).array else sequence.get(.array);
}

pub fn size(sequence: Value) Error!Value {
    return .of((try itemsOf(sequence)).len);
}

pub fn at(sequence: Value, index: Value) Error!Value {
    const items = try itemsOf(sequence);
    return items.at(try indexBelow(items.len, index));
}

/// The least item for `.lt`, and the greatest for `.gt`.
pub fn extreme(direction: std.math.Order, sequence: Value) Error!Value {
    const items = try itemsOf(sequence);
    var best = try at(sequence, .{ .int = 0 });
    for (0..items.len) |index| {
        if (try order(items.at(index), best) == direction) best = items.at(index);
    }
    return best;
}

pub fn byteList(items: []const Value) Error!Value {
    const bytes = try scratch.alloc(u8, items.len);
    for (bytes, items) |*byte, item| byte.* = @intCast(try indexBelow(256, item));
    return .{ .slice = .{ .bytes = bytes, .holds = .bytes } };
}
