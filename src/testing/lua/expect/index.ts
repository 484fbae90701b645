import type { Kit } from '../../kit.ts';
import { openRecorders, RECORDER_MODULE } from '../../power-assert/recorder.ts';
import annotations from '../../property/annotations.lua';
import gen from '../../property/gen.lua';
import generator from '../../property/generator.lua';
import { openPropertyCore } from '../../property/module.ts';
import property from '../../property/property.lua';
import { openValues } from '../../values/index.ts';
import expect from './expect.lua';
import matchers from './matchers.lua';
import { openUnfinished } from './unfinished.ts';

/** `expect`, `property`, and what they and the rewritten asserts rest on. */
export const EXPECT_KIT: Kit = {
  lua: {
    'ravic.expect': expect,
    'ravic.expect.matchers': matchers,
    'ravic.property': property,
    'ravic.property.annotations': annotations,
    'ravic.property.gen': gen,
    'ravic.property.generator': generator,
  },
  natives: {
    'ravic.values': openValues,
    'ravic.expect.unfinished': openUnfinished,
    'ravic.property.core': openPropertyCore,
    [RECORDER_MODULE]: openRecorders,
  },
  globals: { expect: 'ravic.expect', property: 'ravic.property' },
};
