-- Validation under pcall. Half of the calls fail, with a message or with an error object.
local function check_quantity(quantity)
  if quantity % 4 == 0 then error("quantity is out of stock") end
  if quantity % 4 == 1 then error({ code = quantity % 7 }) end
  return quantity
end

local function price_of(quantity, unit_price)
  assert(unit_price > 0, "price must be positive")
  return check_quantity(quantity) * unit_price
end

return {
  validation = function(scale)
    local total = 0
    for i = 1, 90000 * scale do
      local ok, result = pcall(price_of, i % 1000, 3)
      if ok then
        total = (total + result) % 1000003
      elseif type(result) == "table" then
        total = total + result.code
      else
        total = total + result:byte(-1)
      end
    end
    return total
  end,
}
