-- Writes the values that a generated walker lists, a line for each.
-- A shape is a function that writes a value, or returns false if the value is of another type.
local kst = require("kstest")
local op = require("kstest_op")

local kw = {}

local HEX = {}
for byte = 0, 255 do
  HEX[string.char(byte)] = ("%02x"):format(byte)
end

local function line(out, tag, text)
  return assert(out.file:write(tag, text or "", "\n"))
end

local function write(out, value, shape)
  if value == nil then return line(out, "n") end
  return shape(out, value) or line(out, "u ", kst.show(value))
end

-- Writes what `read` returns, or else the error that the parser raised.
local function attempt(out, read, source, shape)
  local ok, result = kst.try(read, source)
  if ok then return write(out, result, shape) end
  for _, known in ipairs(out.errors) do
    if kst.is_expected(result, known.patterns) then
      return line(out, "! " .. known.name .. " ", (result.text:gsub("%s+", " ")))
    end
  end
  error(result.raised, 0)
end

function kw.int(out, value)
  return math.type(value) == "integer" and line(out, "i ", value)
end

function kw.uint64(out, value)
  return math.type(value) == "integer" and line(out, "i ", op.format_unsigned(value))
end

function kw.enum(out, value)
  return kw.int(out, kst.is_member(value) and value.value or value)
end

function kw.float(out, value)
  return type(value) == "number" and line(out, "f ", value ~= value and "nan" or ("%.17g"):format(value))
end

function kw.bool(out, value)
  return type(value) == "boolean" and line(out, value and "b 1" or "b 0")
end

function kw.string(out, value)
  return type(value) == "string" and line(out, "s ", (value:gsub(".", HEX)))
end

function kw.bytes(out, value)
  return type(value) == "string" and line(out, "x ", (value:gsub(".", HEX)))
end

function kw.array(shape)
  return function(out, items)
    if not kst.is_array(items) then return false end
    local size = kst.last_index(items)
    line(out, "[ ", size)
    for index = 1, size do
      write(out, items[index], shape)
    end
    return line(out, "]")
  end
end

function kw.object(index)
  return function(out, object)
    local described = out.types[index + 1]
    -- Each generated class has a constructor of its own, which tells its objects from others.
    if type(object) ~= "table" or object._init ~= described.class._init then return false end
    line(out, "{ ", index)
    for _, member in ipairs(described.members) do
      member(out, object)
    end
    return line(out, "}")
  end
end

function kw.one_of(shapes)
  return function(out, value)
    for _, shape in ipairs(shapes) do
      if shape(out, value) then return true end
    end
    return false
  end
end

-- Each of these makes a function that writes one member of an object.
function kw.field(read, shape)
  return function(out, object) write(out, read(object), shape) end
end

function kw.instance(read, shape)
  return function(out, object) attempt(out, read, object, shape) end
end

function kw.recursive(read, shape)
  return function(out, object)
    if out.next_decision() == "1" then attempt(out, read, object, shape) else line(out, "?") end
  end
end

function kw.walk_all(list_path, types, errors, parse)
  for entry in io.lines(list_path) do
    local data_path, output_path, follow = entry:match("^(.-)\t(.-)\t(.*)$")
    local file = assert(io.open(output_path, "wb"))
    local out = { file = file, types = types, errors = errors, next_decision = follow:gmatch(".") }
    local data = assert(io.open(data_path, "rb"))
    attempt(out, parse, KaitaiStream(data), kw.object(0))
    line(out, "end")
    data:close()
    assert(file:close())
  end
end

return kw
