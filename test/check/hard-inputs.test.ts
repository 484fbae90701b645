import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HARD_INPUTS, LAST_LINE } from './hard-inputs.ts';
import { projectOf } from './memory-project.ts';

for (const [name, program] of Object.entries(HARD_INPUTS)) {
  test(name, () => {
    const text = `return function(...)\n${program}\nend, function()${LAST_LINE} end`;
    const findings = projectOf({ '/ravic.json': '{}', '/main.lua': text }).findingsOf('/main.lua')!;
    const errors = findings.filter(({ severity }) => severity === 'error');
    assert.equal(text.slice(errors.at(-1)?.range.start, errors.at(-1)?.range.end), '"one"');
  });
}
