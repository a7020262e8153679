//! kstest's test runner. It runs the tests whose names start with its one argument, which are those of one file.
//!
//! After each test it prints `kstest-result: OUTCOME [ERROR]` on standard error, and at the end `kstest-done`.
//! `runner-output.cjs` turns that into results.
const std = @import("std");
const builtin = @import("builtin");

pub const std_options: std.Options = .{ .logFn = log };
pub const panic = std.debug.FullPanic(reportPanic);

var has_logged_error = false;
var is_panicking = false;

/// As under Zig's own runner, a test that logs an error fails.
fn log(comptime level: std.log.Level, comptime scope: @Type(.enum_literal), comptime format: []const u8, args: anytype) void {
    if (level == .err) has_logged_error = true;
    if (@intFromEnum(level) <= @intFromEnum(std.testing.log_level)) std.log.defaultLog(level, scope, format, args);
}

/// A panic cannot be caught, so the file's later tests do not run.
fn reportPanic(message: []const u8, address: ?usize) noreturn {
    if (is_panicking) std.process.abort();
    is_panicking = true;
    std.debug.print("panic: {s}\nkstest-trace\n", .{message});
    std.debug.dumpCurrentStackTrace(address orelse @returnAddress());
    std.debug.print("\nkstest-result: panicked\nkstest-done\n", .{});
    std.process.exit(0);
}

fn run(test_function: std.builtin.TestFn) void {
    std.testing.allocator_instance = .init;
    std.testing.log_level = .warn;
    has_logged_error = false;
    test_function.func() catch |err| {
        // The message of kstest's own errors says where they are from, and a trace takes long to print.
        const needs_trace = err != error.SkipZigTest and !std.mem.startsWith(u8, @errorName(err), "Kstest");
        if (if (needs_trace) @errorReturnTrace() else null) |trace| {
            std.debug.print("\nkstest-trace\n", .{});
            std.debug.dumpStackTrace(trace.*);
        }
        return std.debug.print("\nkstest-result: returned {t}\n", .{err});
    };
    const outcome = if (has_logged_error) "logged" else if (std.testing.allocator_instance.deinit() == .leak) "leaked" else "passed";
    std.debug.print("\nkstest-result: {s}\n", .{outcome});
}

pub fn main() !void {
    const args = try std.process.argsAlloc(std.heap.page_allocator);
    for (builtin.test_functions) |test_function| {
        if (std.mem.startsWith(u8, test_function.name, args[1])) run(test_function);
    }
    std.debug.print("kstest-done\n", .{});
}
