local lfs = require "lfs"

local function try(name, ...) print(name, pcall(lfs[name], ...)) end
local function showAll(attributes)
  for name in ("mode nlink permissions size rdev uid gid blksize target"):gmatch("%a+") do
    print(name, attributes[name], math.type(attributes[name]))
  end
end

print(lfs._VERSION, _G.lfs == lfs)
try("mkdir", "été")
try("mkdir", "été")
try("mkdir", "absent/inner")
local start = lfs.currentdir()
try("chdir", "été")
try("chdir", "absent")
print(lfs.currentdir() == start .. "/été")

assert(io.open("caf\xe9", "w")):write("12345"):close()
try("link", "caf\xe9", "hard")
try("link", "hard", "soft", true)
try("link", "hard", "soft", true)
showAll(lfs.attributes("soft"))
showAll(lfs.symlinkattributes("soft"))
try("symlinkattributes", "soft", "target")
try("symlinkattributes", "hard", "target")
try("attributes", "absent")
try("attributes", "hard", "colour")
try("attributes", "/dev/null", "mode")
try("attributes")
print(lfs.attributes("hard", { kept = true }).kept)

try("touch", "hard", 1000, 2000)
try("attributes", "hard", "access")
try("attributes", "hard", "modification")
try("touch", "hard")
print(os.time() - lfs.attributes("hard", "modification") < 60)
try("touch", "absent")

local names = {}
for name in lfs.dir(".") do names[#names + 1] = name end
table.sort(names)
print(table.concat(names, " "))
local _, listing = lfs.dir(".")
print(type(listing:next()), listing:close())
print(pcall(listing.next, listing))
try("dir", "absent")
try("dir", "hard")

local lock = lfs.lock_dir(".")
try("lock_dir", ".")
lock:free()
try("symlinkattributes", "lockfile.lfs")
try("setmode", io.stdout, "text")
try("setmode", io.stdout, "other")
try("lock", io.stdout, "x")

try("chdir", "..")
try("rmdir", "été")
try("rmdir", "été/hard")
for _, name in ipairs { "caf\xe9", "hard", "soft" } do os.remove("été/" .. name) end
try("rmdir", "été")
