local path = os.tmpname()
assert(io.open(path, "w")):close()
package.path, package.cpath = "", path
print(select(2, pcall(require, "native")):match("C modules.*")) --> C modules cannot be loaded, because ravic runs on JavaScript
print(select(3, package.loadlib(path, "*"))) --> absent
os.remove(path)
