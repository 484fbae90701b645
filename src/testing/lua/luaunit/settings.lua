-- The table that becomes the module, with the fields that a suite may read or set.
return {
  VERSION = "3.4",
  _VERSION = "3.4",
  _LUAVERSION = _VERSION,
  ORDER_ACTUAL_EXPECTED = true,
  PRINT_TABLE_REF_IN_ERROR_MSG = false,
  STRIP_EXTRA_ENTRIES_IN_STACK_TRACE = 0,
  LINE_LENGTH = 80,
  EPS = 2 ^ -52,
  FORCE_DEEP_ANALYSIS = true,
  DISABLE_DEEP_ANALYSIS = false,
  VERBOSITY_QUIET = 0,
  VERBOSITY_LOW = 1,
  VERBOSITY_DEFAULT = 10,
  VERBOSITY_VERBOSE = 20,
  -- The runner knows a failure without a mark in its text.
  FAILURE_PREFIX = "",
}
