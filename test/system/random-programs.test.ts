import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compare, describeFault } from '../random-programs/compare.ts';
import { isReferenceInstalled, REFERENCE } from '../random-programs/peers.ts';

const skip = !isReferenceInstalled() && 'needs lua5.3';

test('lua5.3 agrees on random programs', { skip }, () => {
  const { faults } = compare(1000, 800, [REFERENCE]);
  if (faults.length > 0) assert.fail(describeFault(faults[0]));
});
