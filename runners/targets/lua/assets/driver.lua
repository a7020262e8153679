-- Runs the specs of KSTEST_LIST under LuaUnit, and notes each in KSTEST_JOURNAL.
--
-- Generated code defines globals, so a class that one spec required would hide a `require` that another format
-- lacks. After each spec the globals, the loaded modules and the standard library are put back as they were.
local exit = os.exit
local luaunit = require("luaunit")
-- LuaUnit turns `os.exit` into an error, which the code under test could catch.
os.exit = exit

dofile("support/paths.lua")

local journal = assert(io.open(os.getenv("KSTEST_JOURNAL"), "ab"))

local function json(value)
  if type(value) == "number" then return ("%.3f"):format(value) end
  local unprintable = utf8.len(value) and '[%c"\\]' or '[%c"\\\x80-\xff]'
  return '"' .. value:gsub(unprintable, function(char) return ("\\u%04x"):format(char:byte()) end) .. '"'
end

local function note(fields)
  local members = {}
  for key, value in pairs(fields) do
    members[#members + 1] = json(key) .. ":" .. json(value)
  end
  assert(journal:write("{" .. table.concat(members, ",") .. "}\n"))
  assert(journal:flush())
end

-- Returns a function that restores the present content of these tables.
local function snapshot(tables)
  local next, rawset, setmetatable, copies = next, rawset, debug.setmetatable, {}
  for _, original in pairs(tables) do
    local copy = { content = {}, metatable = getmetatable(original) }
    for key, value in next, original do
      copy.content[key] = value
    end
    copies[original] = copy
  end
  return function()
    for original, copy in next, copies do
      setmetatable(original, copy.metatable)
      for key in next, original do
        rawset(original, key, copy.content[key])
      end
      for key, value in next, copy.content do
        rawset(original, key, value)
      end
    end
  end
end

-- The name of a library that is not installed, and how to install it.
local function missing_library(message)
  if message:find("failed to load submodule 'zzlib'") then
    return "zzlib", "It is a submodule of the runtime. In the runtime's folder, run: git submodule update --init"
  end
  local name = message:match("^native[/\\][^\n]-:%d+: module '([^']*)' not found")
  return name, name and "Install the package that has it, usually with: luarocks install " .. name:match("[^.]*")
end

local function failure(message, trace, status)
  -- kstest reports a lack of memory itself, when the process dies with this text.
  if message == "not enough memory" then error(message, 0) end
  if message:find("error loading module '[^']*' from file 'formats[/\\]") then
    status = "format_build_failed"
  elseif message:find("error loading module '") or message:find("module '[^']*' not found:") then
    status = "spec_build_failed"
  end
  local result = { status = status, message = message:gsub(":\n\tno field package%.preload.*", ""), trace = trace }
  result.missing, result.remedy = missing_library(message)
  return result
end

local function result_of(node)
  local message = tostring(node.msg)
  -- LuaUnit 3.3 says "PASS", and has `tests` where later ones have `allTests`.
  if node.status == "SUCCESS" or node.status == "PASS" then return { status = "passed" } end
  if node.status == "SKIP" then return { status = "skipped", message = message } end
  if node.status == "FAIL" then return { status = "failed", reason = "assertion", message = message } end
  return failure(message, node.stackTrace, "failed")
end

-- Returns the results, which are noted once the spec's changes to the standard library are undone.
local function run_spec(path)
  local loaded, problem = pcall(dofile, path)
  if not loaded then return nil, problem end
  local instances = {}
  local runner = luaunit.LuaUnit.new()
  for _, name in ipairs(runner:collectTests()) do
    local value = _G[name]
    -- The class of a format named `test_...` looks like a test class, but has a metatable.
    if type(value) == "function" or (type(value) == "table" and getmetatable(value) == nil) then
      instances[#instances + 1] = { name, value }
    end
  end
  runner:setOutputType("nil")
  runner:runSuiteByInstances(instances, "--quiet")
  return runner.result.allTests or runner.result.tests
end

local restore = snapshot({
  _G, package, package.loaded, package.preload, package.searchers, getmetatable(""),
  coroutine, debug, io, math, os, string, table, utf8, luaunit,
})

for line in io.lines(os.getenv("KSTEST_LIST")) do
  local identifier, path = line:match("^(.-)\t(.*)$")
  note({ start = identifier })
  local nodes, problem = run_spec(path)
  restore()
  if not nodes then note(failure(tostring(problem), nil, "spec_build_failed")) end
  for _, node in ipairs(nodes or {}) do
    local result = result_of(node)
    result.case, result.elapsed = node.testName:match("[^.]*$"), node.duration
    note(result)
  end
  -- This closes the spec's files.
  collectgarbage()
  note({ ["end"] = identifier })
end
