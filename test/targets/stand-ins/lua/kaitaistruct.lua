-- A stand-in for Kaitai's Lua runtime. It has what the formats of kstest's own tests call, and no more.
local class = require("class")

KaitaiStruct = class.class()

function KaitaiStruct:_init(io)
  self._io = io
end

KaitaiStream = class.class()

function KaitaiStream:_init(file)
  self.data = file:read("a")
  self:seek(0)
end

function KaitaiStream:size() return #self.data end
function KaitaiStream:pos() return self.offset end
function KaitaiStream:is_eof() return self.bits_left == 0 and self.offset >= #self.data end
function KaitaiStream:align_to_byte() self.bits_left = 0 end

function KaitaiStream:seek(offset)
  self.offset = offset
  self:align_to_byte()
end

function KaitaiStream:read_bytes(count)
  local bytes = self.data:sub(self.offset + 1, self.offset + count)
  if #bytes ~= count then error(("requested %d bytes, but only %d bytes available"):format(count, #bytes)) end
  self:seek(self.offset + count)
  return bytes
end

function KaitaiStream:read_bytes_full()
  return self:read_bytes(#self.data - self.offset)
end

function KaitaiStream:read_bytes_term(terminator, include, consume, required)
  local found = self.data:find(string.char(terminator), self.offset + 1, true)
  if not found and required then error("end of stream reached before the terminator") end
  if not found then return self:read_bytes_full() end
  local bytes = self.data:sub(self.offset + 1, include and found or found - 1)
  self:seek(consume and found or found - 1)
  return bytes
end

function KaitaiStream:read_u1()
  return self:read_bytes(1):byte()
end

function KaitaiStream:read_s1()
  return (("i1"):unpack(self:read_bytes(1)))
end

for name, format in pairs({ u2 = "I2", u4 = "I4", u8 = "I8", s2 = "i2", s4 = "i4", s8 = "i8", f4 = "f", f8 = "d" }) do
  for order, prefix in pairs({ le = "<", be = ">" }) do
    KaitaiStream["read_" .. name .. order] = function(self)
      return ((prefix .. format):unpack(self:read_bytes(format:packsize())))
    end
  end
end

local function next_bit(stream, from_top)
  if stream.bits_left == 0 then
    stream.byte = stream:read_bytes(1):byte()
    stream.bits_left = 8
  end
  stream.bits_left = stream.bits_left - 1
  return stream.byte >> (from_top and stream.bits_left or 7 - stream.bits_left) & 1
end

function KaitaiStream:read_bits_int_be(count)
  local value = 0
  for _ = 1, count do
    value = value << 1 | next_bit(self, true)
  end
  return value
end

function KaitaiStream:read_bits_int_le(count)
  local value = 0
  for place = 0, count - 1 do
    value = value | next_bit(self, false) << place
  end
  return value
end

function KaitaiStream.bytes_terminate(bytes, terminator, include)
  local found = bytes:find(string.char(terminator), 1, true)
  return found and bytes:sub(1, include and found or found - 1) or bytes
end

function KaitaiStream.bytes_strip_right(bytes, padding)
  local last = #bytes
  while last > 0 and bytes:byte(last) == padding do
    last = last - 1
  end
  return bytes:sub(1, last)
end

function KaitaiStream.process_xor_one(bytes, key)
  return (bytes:gsub(".", function(char) return string.char(char:byte() ~ key) end))
end
