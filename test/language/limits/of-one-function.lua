local function names(prefix, count, separator)
  local list = {}
  for i = 1, count do list[i] = prefix .. i end
  return table.concat(list, separator)
end
local function refusal(code) return (select(2, load(code)) or "loads"):match("too many %a+") end
local function upvalues(count)
  return ("local %s return function() local %s return function() return %s + %s end end"):format(
    names("a", 128, ","), names("b", count - 128, ","), names("a", 128, "+"), names("b", count - 128, "+"))
end
print(refusal("local " .. names("v", 200, ",")), refusal("local " .. names("v", 201, ","))) --> nil  too many local
print(refusal(upvalues(255)), refusal(upvalues(256))) --> nil  too many upvalues
print(refusal("f(" .. names("v", 240, ",") .. ")")) --> nil
print(refusal("f(" .. names("v", 300, ",") .. ")")) --> too many registers
