-- An enum has each member under its name, and gives the member of a number when it is called.
local function Enum(numbers)
  local by_name, by_number = {}, {}
  for label, value in pairs(numbers) do
    by_name[label] = { label = label, value = value }
    by_number[value] = by_name[label]
  end
  return setmetatable(by_name, { __call = function(_, value) return by_number[value] end })
end

return { Enum = Enum }
