-- What a typical test file does. The build runs it, to fill the code cache of `ravic test`.
local Stack = {}
Stack.__index = Stack

function Stack.new(...)
  return setmetatable({ items = { ... } }, Stack)
end

function Stack:push(item)
  self.items[#self.items + 1] = item
  return self
end

function Stack:pop()
  return table.remove(self.items) or error("the stack is empty")
end

describe("a stack #training", function()
  local stack

  setup(function()
    package.loaded.stack = Stack
  end)

  before_each(function()
    stack = require("stack").new(1, 2.5, "three")
  end)

  after_each(function()
    stack = nil
  end)

  it("keeps its items in order", function()
    assert.are.same({ 1, 2.5, "three", { x = true } }, stack:push({ x = true }).items)
    assert.are.equal(4, #stack.items)
    assert.is_true(stack:pop().x)
    assert.is_not_nil(stack:pop():match("^t(%a+)$"))
    assert(#stack.items + 1 == 3 and stack.items[1] < 2, "two are left")
  end)

  it("refuses to pop nothing", function()
    assert.has_error(function()
      Stack.new():pop()
    end, "the stack is empty")
  end)

  it("takes many items", function()
    local push = spy.on(stack, "push")
    stack:push(0)
    assert.spy(push).was.called(1)
    push:revert()
    for index = 1, 1000 do
      stack:push(("%d"):format(index):gsub("0", "") .. index // 2)
    end
    for key, item in ipairs(stack.items) do
      assert(key and item)
    end
    print(table.concat(stack.items, ",", 1, 3))
  end)

  pending("has a limit")
end)
