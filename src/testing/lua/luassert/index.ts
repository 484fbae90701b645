/** Our own luassert, in small modules, so that a test file pays only for what it uses. */
import type { Kit } from '../../kit.ts';
import address from './address.lua';
import assert from './assert.lua';
import assertionChain from './assertion-chain.lua';
import binaryString from './binary-string.lua';
import callerLevel from './caller-level.lua';
import calls from './calls.lua';
import chain from './chain.lua';
import compare from './compare.lua';
import failure from './failure.lua';
import field from './field.lua';
import format from './format.lua';
import kinds from './kinds.lua';
import match from './match.lua';
import matchers from './matchers.lua';
import messages from './messages.lua';
import mock from './mock.lua';
import replace from './replace.lua';
import say from './say.lua';
import sortedKeys from './sorted-keys.lua';
import spy from './spy.lua';
import spyAssertions from './spy-assertions.lua';
import state from './state.lua';
import stub from './stub.lua';
import textAssertions from './text-assertions.lua';
import util from './util.lua';
import valueAssertions from './value-assertions.lua';
import vocabulary from './vocabulary.lua';

/** In the original, requiring one of these adds to `assert`. Here there is nothing left to add. */
const PARTS = ['assert', 'assertions', 'modifiers', 'array', 'matchers', 'formatters', 'languages.en'];

export const LUASSERT_KIT: Kit = {
  lua: {
    luassert: assert,
    'luassert.spy': spy,
    'luassert.stub': stub,
    'luassert.mock': mock,
    'luassert.match': match,
    'luassert.state': state,
    'luassert.util': util,
    'luassert.formatters.binarystring': binaryString,
    say: say,
    'ravic.luassert.assertion-chain': assertionChain,
    'ravic.luassert.calls': calls,
    'ravic.luassert.chain': chain,
    'ravic.luassert.compare': compare,
    'ravic.luassert.failure': failure,
    'ravic.luassert.format': format,
    'ravic.luassert.kinds': kinds,
    'ravic.luassert.matchers': matchers,
    'ravic.luassert.messages': messages,
    'ravic.luassert.replace': replace,
    'ravic.luassert.spy-assertions': spyAssertions,
    'ravic.luassert.text-assertions': textAssertions,
    'ravic.luassert.value-assertions': valueAssertions,
    'ravic.luassert.vocabulary': vocabulary,
    'ravic.address': address,
    'ravic.caller-level': callerLevel,
    'ravic.field': field,
    'ravic.sorted-keys': sortedKeys,
    ...Object.fromEntries(PARTS.map((part) => [`luassert.${part}`, 'return (require("luassert"))'])),
  },
  globals: {
    assert: 'luassert',
    spy: 'luassert.spy',
    stub: 'luassert.stub',
    mock: 'luassert.mock',
    match: 'luassert.match',
  },
};
