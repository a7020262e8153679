-- Text stays in UTF-8.
local function decode(bytes, encoding)
  assert(encoding == "UTF-8" or encoding == "ASCII", "the stand-in cannot decode " .. encoding)
  if encoding == "UTF-8" and not utf8.len(bytes) then error("Invalid UTF-8 in a string") end
  return bytes
end

return { decode = decode }
