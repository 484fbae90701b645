-- What `ravic check` is run on to fill its code cache: annotation comments of every common kind.

---@alias Unit "px"|"em"

---@enum Align
local Align = { left = 1, right = 2 }

---@class Size
---@field width number
---@field unit? Unit

---@class Box: Size
---@field private children Box[]
---@field onResize? fun(box: Box, by: number): boolean
local Box = {}
Box.__index = Box

---@param size Size
---@return Box
function Box.new(size)
  return setmetatable({ width = size.width, unit = size.unit or "px", children = {} }, Box)
end

---@generic T, U
---@param list T[]
---@param convert fun(item: T): U
---@return U[]
local function map(list, convert)
  local converted = {}
  for position, item in ipairs(list) do converted[position] = convert(item) end
  return converted
end

---@param align Align
---@return string? text
---@return string? problem
---@overload fun(self: Box): string
function Box:describe(align)
  if self.unit == "em" and align ~= Align.left then return nil, "unaligned" end
  local widths = map(self.children, function(child) return ("%d"):format(child.width) end)
  return table.concat(widths, type(align) == "number" and " " or ",")
end

---@type table<string, Box>
local boxes = { main = Box.new { width = 3 } }
for name, box in pairs(boxes) do
  local text, problem = box:describe(Align.right)
  ---@cast text string
  print(name, problem or text:upper(), box.widht --[[@as number]])
end
