-- Text is UTF-8 in Lua, and is not checked.
local function decode(bytes, encoding)
  assert(encoding == "UTF-8" or encoding == "ASCII", "the stand-in cannot decode " .. encoding)
  return bytes
end

return { decode = decode }
