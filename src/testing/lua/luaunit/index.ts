/** Our own luaunit. The modules named `ravic.*` that it shares with luassert are in that kit. */
import type { Kit } from '../../kit.ts';
import equality from './equality.lua';
import luaunit from './luaunit.lua';
import pretty from './pretty.lua';
import runner from './runner.lua';
import settings from './settings.lua';
import textChecks from './text-checks.lua';
import valueChecks from './value-checks.lua';

export const LUAUNIT_KIT: Kit = {
  lua: {
    luaunit: luaunit,
    'ravic.luaunit.equality': equality,
    'ravic.luaunit.pretty': pretty,
    'ravic.luaunit.runner': runner,
    'ravic.luaunit.settings': settings,
    'ravic.luaunit.text-checks': textChecks,
    'ravic.luaunit.value-checks': valueChecks,
  },
};
