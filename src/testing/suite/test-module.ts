/**
 * The Lua module `ravic.test`.
 *
 * fail(message, level = 1, explanation)  raises as `error` does; if that ends the test, it is a failure
 * after_test(f)                          calls f when the test, or outside one the group, ends
 * skip(reason), succeed()                end the running test at once, as skipped or as passed
 * request_luaunit_run(instances)         ends the loading of the file, and runs luaunit's tests: those of a list of
 *                                        { name, instance } pairs, or without one the globals. It does not return.
 * seed                                   the seed of the run
 * name()                                 the full name of the running test
 */
export {};
