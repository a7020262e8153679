-- Classes as generated code uses them: calling one runs `_init`, and `property.NAME.get` computes a field.
local function class(base)
  local made = { property = {} }
  local instances = {
    __index = function(self, key)
      if made.property[key] then return made.property[key].get(self) end
      return made[key]
    end,
  }
  return setmetatable(made, {
    __index = base,
    __call = function(_, ...)
      local self = setmetatable({}, instances)
      if made._init then made._init(self, ...) end
      return self
    end,
  })
end

return { class = class }
