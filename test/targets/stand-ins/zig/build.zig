const std = @import("std");

pub fn build(b: *std.Build) void {
    _ = b.addModule("kaitai_struct", .{ .root_source_file = b.path("src/stream.zig") });
}
