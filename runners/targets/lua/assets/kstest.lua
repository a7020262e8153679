-- The assertions of generated specs.
local luaunit = require("luaunit")
local op = require("kstest_op")

local ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE = 1e-6, 1e-5

local kst = {}

local journal = os.getenv("KSTEST_JOURNAL") and assert(io.open(os.getenv("KSTEST_JOURNAL"), "ab"))

-- Tells kstest which assertion is about to be evaluated.
function kst.mark(assertion)
  if journal then journal:write('{"check": "', assertion, '"}\n'):flush() end
end

function kst.open(path)
  return KaitaiStream(assert(io.open(path, "rb")))
end

local function is_member(value)
  return type(value) == "table" and getmetatable(value) == nil and value.label ~= nil
end

local function is_array(value)
  return type(value) == "table" and getmetatable(value) == nil and value.label == nil
end

-- `#` may stop at any absent item.
local function last_index(array)
  local last = 0
  for index in pairs(array) do
    last = math.max(last, math.tointeger(index) or 0)
  end
  return last
end

local function quote(text)
  -- Lua 5.3 takes an encoded surrogate for valid UTF-8.
  local is_valid = utf8.len(text) and not text:find("\xed[\xa0-\xbf]")
  local unprintable = is_valid and '[%c"\\]' or '[%c"\\\x80-\xff]'
  return '"' .. text:gsub(unprintable, function(char) return ("\\x%02x"):format(char:byte()) end) .. '"'
end

local function show(value, scalar)
  if value == nil then
    return "null"
  elseif is_member(value) then
    return ("%s (%s)"):format(value.label, value.value)
  elseif is_array(value) then
    local items = {}
    for index = 1, last_index(value) do
      items[index] = show(value[index], scalar)
    end
    return "[" .. table.concat(items, ", ") .. "]"
  elseif type(value) == "string" and scalar == "bytes" then
    return "[" .. value:gsub(".", function(char) return (" %02x"):format(char:byte()) end):sub(2) .. "]"
  elseif type(value) == "string" then
    return quote(value)
  elseif math.type(value) == "integer" and scalar == "uint64" then
    return op.format_unsigned(value)
  elseif math.type(value) == "float" and tonumber(tostring(value)) ~= value then
    return ("%.17g"):format(value)
  end
  return type(value) == "table" and "an object" or tostring(value)
end

local function close(actual, expected)
  local both_nan = actual ~= actual and expected ~= expected
  local bound = math.min(ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE * math.max(math.abs(actual), math.abs(expected)))
  return actual == expected or both_nan or math.abs(actual - expected) <= bound
end

local function same(actual, expected, scalar)
  if is_array(expected) then
    if not is_array(actual) or last_index(actual) ~= last_index(expected) then return false end
    for index = 1, last_index(expected) do
      if not same(actual[index], expected[index], scalar) then return false end
    end
    return true
  elseif math.type(expected) == "float" or (scalar == "float" and type(expected) == "number") then
    return type(actual) == "number" and close(actual + 0.0, expected + 0.0)
  end
  return expected ~= nil and actual == expected and math.type(actual) == math.type(expected)
end

local function fail(label, expected, actual)
  luaunit.fail(label .. "\n  expected: " .. expected .. "\n  actual:   " .. actual)
end

function kst.assert_value(label, scalar, actual, expected)
  if not same(actual, expected, scalar) then fail(label, show(expected, scalar), show(actual, scalar)) end
end

function kst.assert_absent(label, actual)
  if actual ~= nil then fail(label, "null", show(actual)) end
end

-- `error` puts a file and line before the text, and so does each `error` that raises it again.
local function without_places(text)
  local rest, count = text:gsub("^[^\n]-%.lua:%d+: ", "", 1)
  return count == 0 and text or without_places(rest)
end

-- Stands in place of a list of patterns.
kst.ANY_ERROR = {}

-- The texts of a limit, and of code that is missing.
local NOT_PARSE_ERRORS = {
  "stack overflow", "^not enough memory", "^module '.*' not found", "^error loading module",
  "nil value %(global '", "^attempt to call a nil value",
}

local function matches_any(text, patterns)
  for _, pattern in ipairs(patterns) do
    if text:find(pattern) then return true end
  end
  return false
end

-- Runs while the stack of the error is still there.
local function describe_error(raised)
  local in_format = debug.traceback():find("\n%s*formats[/\\]") ~= nil
  return { raised = raised, text = without_places(tostring(raised)), in_format = in_format }
end

-- Like `pcall`, but an error comes back as a table for `kst.is_expected`.
function kst.try(action, ...)
  local ok, result = xpcall(action, describe_error, ...)
  -- Lua calls no handler when memory runs out. That is not for an assertion to judge, nor is a missing zzlib.
  if not ok and type(result) ~= "table" then error(result, 0) end
  if not ok and result.text:find("failed to load submodule") then error(result.raised, 0) end
  return ok, result
end

function kst.is_expected(problem, patterns)
  if patterns ~= kst.ANY_ERROR then return matches_any(problem.text, patterns) end
  return problem.in_format and not matches_any(problem.text, NOT_PARSE_ERRORS)
end

function kst.assert_error(label, name, patterns, action, message)
  local expected = message and name .. ": " .. quote(message) or name
  local ok, problem = kst.try(action)
  if ok then fail(label, expected, "no exception") end
  if not kst.is_expected(problem, patterns) or (message and problem.text ~= message) then
    fail(label, expected, quote(problem.text))
  end
end

-- For walkers.
kst.is_member, kst.is_array, kst.last_index, kst.show = is_member, is_array, last_index, show

return kst
