-- A payroll: three levels of inheritance, calls to the parent, and call sites that see four classes.
local function class(parent)
  local new_class = setmetatable({}, { __index = parent })
  new_class.__index = new_class
  function new_class.new(...)
    local object = setmetatable({}, new_class)
    object:init(...)
    return object
  end
  return new_class
end

local Employee = class()
function Employee:init(id)
  self.id = id
  self.paid = 0
end
function Employee:wage() return 1000 + self.id % 50 end
function Employee:bonus() return 0 end
function Employee:pay(month)
  local amount = self:wage() + self:bonus(month)
  self.paid = self.paid + amount
  return amount
end

local Contractor = class(Employee)
function Contractor:init(id)
  Employee.init(self, id)
  self.hours = 20 + id % 30
end
function Contractor:wage() return self.hours * 35 end

local Manager = class(Employee)
function Manager:init(id)
  Employee.init(self, id)
  self.reports = id % 9
end
function Manager:bonus(month) return month % 3 == 0 and self.reports * 40 or 0 end

local Director = class(Manager)
function Director:wage() return Employee.wage(self) * 2 end
function Director:bonus(month) return Manager.bonus(self, month) + 100 end

local roles = { Employee, Contractor, Manager, Employee, Director }

return {
  payroll = function(scale)
    local total = 0
    for round = 1, 4 * scale do
      local staff = {}
      for id = 1, 1000 do
        staff[id] = roles[(id + round) % #roles + 1].new(id)
      end
      for month = 1, 24 do
        for _, person in ipairs(staff) do
          total = (total + person:pay(month)) % 1000003
        end
      end
    end
    return total
  end,
}
