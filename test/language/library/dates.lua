print(os.date("!%c", 0)) --> Thu Jan  1 00:00:00 1970
print(os.date("!%F %r %j %%", 951782400)) --> 2000-02-29 12:00:00 AM 060 %
print(os.date("!%G-W%V-%u %U %W", 1609459200)) --> 2020-W53-5 00 00
print(os.date("!%Y", 1 << 50)) --> 35680317

local date = { year = 2023, month = 14, day = 30 }
local time = os.time(date)
print(date.year, date.month, date.day, date.yday, os.date("%H", time)) --> 2024  3  1  61  12
print(pcall(os.time, { year = 2000, month = 1 })) --> false  field 'day' missing in date table
print(pcall(os.date, "%Ez")) --> false  bad argument #1 to 'os.date' (invalid conversion specifier '%Ez')
print(pcall(os.date, "%Y", math.maxinteger)) --> false  time result cannot be represented in this installation
