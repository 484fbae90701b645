-- Debian's dkjson writes and reads one large document: about 5 MB at scale 100.
package.path = package.path .. ";/usr/share/lua/5.3/?.lua"
local found, json = pcall(require, "dkjson")
if not found then return nil, "needs dkjson (Debian's lua-dkjson)" end

local function catalogue(size)
  local products = {}
  for id = 1, size do
    products[id] = {
      id = id,
      name = 'Caf\195\169 table "' .. id .. '"',
      price = id % 900 + 0.75,
      available = id % 3 ~= 0,
      sizes = { id % 50, id % 70, id % 90 },
      supplier = { name = "supplier " .. id % 41, address = "Dock " .. id % 13 .. "\nHarbour Road" },
    }
  end
  return products
end

return {
  round_trip = function(scale)
    local text = json.encode(catalogue(350 * scale))
    local checksum = #text
    for _, product in ipairs((assert(json.decode(text)))) do
      checksum = checksum + product.price + product.sizes[2] + #product.name + #product.supplier.address
    end
    return checksum
  end,
}
