-- The build checks this folder, so that the code caches hold what reading other tools' settings needs.
std = "luajit"
read_globals = { "host", string = { fields = { "trim" } } }
ignore = { "212/self" }
files["spec/**/*.lua"].std = "+busted"
