-- Generated code boxes the first branch of `a ? b : c`, since `b` may be false.
local BOX = {}

return {
  box_wrap = function(value) return setmetatable({ value }, BOX) end,
  box_unwrap = function(value)
    if getmetatable(value) == BOX then return value[1] end
    return value
  end,
}
