-- The Kaitai operations for which Lua has no exact form. Text is UTF-8, and a `u8` wraps into a signed integer.
local op = {}

function op.present(value)
  if value == nil then error("an operand is absent", 2) end
  return value
end

function op.bytes(list)
  local chars = {}
  for index, byte in ipairs(list) do
    chars[index] = string.char(byte & 0xff)
  end
  return table.concat(chars)
end

function op.byte_list(bytes)
  local list = {}
  for index = 1, #bytes do
    list[index] = bytes:byte(index)
  end
  return list
end

-- A missing member would be nil, which is also what the runtime gives for a number that the enum does not list.
function op.member(enum, name)
  return enum[name] or error("the enum has no member " .. name, 2)
end

function op.enum_number(member)
  return math.type(member) == "integer" and member or member.value
end

-- `#` is unreliable when an item is absent. So an index counts as past the end when no item is at or after it.
function op.at(items, index)
  if index >= 0 then
    if items[index + 1] ~= nil then return items[index + 1] end
    for key in pairs(items) do
      if key > index then return nil end
    end
  end
  error("index " .. index .. " is out of range", 2)
end

local function less(left, right)
  if type(left) == "string" then return op.compare(left, right) < 0 end
  return left < right
end

local function first_by(items, before)
  local best = op.at(items, 0)
  for _, item in ipairs(items) do
    if before(item, best) then best = item end
  end
  return best
end

function op.min(items, is_less)
  return first_by(items, is_less or less)
end

function op.max(items, is_less)
  return first_by(items, function(left, right) return (is_less or less)(right, left) end)
end

-- Lua's `>>` shifts zeros in.
function op.shr(value, count, wraps)
  return value < 0 and not wraps and ~(~value >> count) or value >> count
end

function op.truncate(value)
  return value < 0 and math.ceil(value) or math.floor(value)
end

-- Where an operand `wraps`, its top bit means 2^63 and not a sign.
function op.compare_wide(left, right, left_wraps, right_wraps)
  local left_negative, right_negative = left < 0 and not left_wraps, right < 0 and not right_wraps
  if left_negative ~= right_negative then return left_negative and -1 or 1 end
  return left == right and 0 or math.ult(left, right) and -1 or 1
end

local function div_unsigned(dividend, divisor)
  local quotient = divisor < 0 and 0 or ((dividend >> 1) // divisor) << 1
  return math.ult(dividend - quotient * divisor, divisor) and quotient or quotient + 1
end

function op.div_wide(dividend, divisor, dividend_wraps, divisor_wraps)
  local dividend_sign = dividend < 0 and not dividend_wraps and -1 or 1
  local divisor_sign = divisor < 0 and not divisor_wraps and -1 or 1
  local top, bottom = dividend * dividend_sign, divisor * divisor_sign
  local quotient = div_unsigned(top, bottom)
  if dividend_sign == divisor_sign then return quotient end
  return quotient * bottom == top and -quotient or -quotient - 1
end

function op.mod_wide(dividend, divisor, ...)
  return dividend - op.div_wide(dividend, divisor, ...) * divisor
end

function op.format_unsigned(value)
  if value >= 0 then return ("%d"):format(value) end
  return ("%d%d"):format(div_unsigned(value, 10), op.mod_wide(value, 10, true))
end

function op.float_unsigned(value)
  return tonumber(op.format_unsigned(value) .. ".0")
end

-- `<` on strings follows the locale.
function op.compare(left, right)
  for index = 1, math.min(#left, #right) do
    local difference = left:byte(index) - right:byte(index)
    if difference ~= 0 then return difference end
  end
  return #left - #right
end

function op.chars(text)
  local chars = {}
  for _, code in utf8.codes(text) do
    chars[#chars + 1] = utf8.char(code)
  end
  return chars
end

function op.reverse(text)
  local chars, reversed = op.chars(text), {}
  for index, char in ipairs(chars) do
    reversed[#chars + 1 - index] = char
  end
  return table.concat(reversed)
end

function op.substring(text, from, to)
  local chars = op.chars(text)
  return table.concat(chars, "", from + 1, math.min(to, #chars))
end

function op.parse_int(text, radix)
  local value = text:find("^[-+]?%w+$") and tonumber(text, radix)
  return value or error("ConversionError: not an integer in base " .. radix .. ": " .. text, 2)
end

local function decode_units(bytes, format)
  local chars, position = {}, 1
  while position <= #bytes do
    local code, low
    code, position = string.unpack(format, bytes, position)
    if code >= 0xd800 and code < 0xdc00 then
      low, position = string.unpack(format, bytes, position)
      code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00)
    end
    chars[#chars + 1] = utf8.char(code)
  end
  return table.concat(chars)
end

local UNIT_FORMATS = { ["ISO-8859-1"] = "I1", ["UTF-16LE"] = "<I2", ["UTF-16BE"] = ">I2" }

-- Lua has no tables of code pages, so any other encoding is up to the runtime.
function op.decode(bytes, encoding)
  local name = encoding:upper()
  if name == "UTF-8" and not utf8.len(bytes) then error("Invalid UTF-8 in the bytes", 2) end
  if name == "UTF-8" or name == "ASCII" then return bytes end
  if UNIT_FORMATS[name] then return decode_units(bytes, UNIT_FORMATS[name]) end
  return require("string_decode").decode(bytes, encoding)
end

return op
