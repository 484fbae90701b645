-- Programs run in a worker, so the page stays live. Press Stop.
local count = 0
while true do
  count = count + 1
  if count % 50000000 == 0 then print(count) end
end
