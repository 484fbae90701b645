import type { Kit } from './kit.ts';
import { EXPECT_KIT } from './lua/expect/index.ts';
import { LUASSERT_KIT } from './lua/luassert/index.ts';
import { LUAUNIT_KIT } from './lua/luaunit/index.ts';

export const KITS: readonly Kit[] = [LUASSERT_KIT, LUAUNIT_KIT, EXPECT_KIT];
