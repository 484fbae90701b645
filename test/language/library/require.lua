local loads = 0
package.preload.counter = function(name) loads = loads + 1 return { name = name } end
package.preload.silent = function() end
print(require("counter").name, require("counter") == package.loaded.counter, loads) --> counter  true  1
print(require("silent")) --> true

local path = os.tmpname()
assert(io.open(path, "w")):write("return select('#', ...)"):close()
package.path = path
print(require("anything")) --> 2
os.remove(path)

package.path, package.cpath = "none/?.lua", ""
print((select(2, pcall(require, "a.b")):gsub("\n\t", " | ")))
--> module 'a.b' not found: | no field package.preload['a.b'] | no file 'none/a/b.lua'
