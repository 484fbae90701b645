import assert from 'node:assert/strict';
import { test } from 'node:test';
import { projectOf } from './memory-project.ts';

/** Each source, and the subjects or else the codes of what is still reported. */
const CASES: [source: string, reported: string][] = [
  ['print(a) -- ravic: ignore undefined-global\nprint(b)', 'b'],
  ['-- ravic: ignore undefined-global (why)\r\n-- more\r\nprint(a)\r\nprint(b)', 'b'],
  ['-- ravic: ignore undefined-global\n\nprint(a)\nprint(b)', ''],
  ['print(a)\nlocal b\n-- ravic: ignore-file undefined-global', 'b'],
  ['print(a) -- ravic: ignore never-set', 'a'],
  ['-- ravic: globals a, b\nprint(a, b, c)', 'c'],
  ['--[[ ravic: presets love ]] print(love)', ''],
  ['print(a, "-- ravic: ignore", [[\n-- ravic: globals a\n]])', 'a'],
  ['print(1) ) -- ravic: ignore', 'unexpected-token'],
  ['-- ravic: ignor', 'invalid-directive'],
  ['-- luacheck: globals a b, read globals c\na = 1 print(b, c, d)', 'd'],
  ['print(a) -- luacheck: globals a\nprint(a)', 'a'],
  ['local a, b = c -- luacheck: ignore 21', 'c'],
  ['-- luacheck: ignore my_%a+ 113/b\nprint(my_x, my_1, b, c)', 'my_1 c'],
  ['-- luacheck: push ignore\nprint(a)\n-- luacheck: pop\nprint(b)', 'b'],
  ['print(function()\n-- luacheck: ignore 113\nprint(a)\nend)\nprint(b)', 'b'],
  ['-- luacheck: ignore 113\nprint(a)\n-- luacheck: enable 113\nprint(b)', 'b'],
  ['-- luacheck: std lua51+busted\nprint(setfenv, describe)', ''],
  ['-- luacheck: ignore ^my\nprint(my_x, army)', 'army'],
  ['-- luacheck: no unused args\nlocal a = function(b) end', 'a'],
  ['-- luacheck: ignore [a * %\nprint(a)', 'a'],
];

for (const [source, reported] of CASES) {
  test(JSON.stringify(source), () => {
    const findings = projectOf({ '/a.lua': source }).findingsOf('/a.lua')!;
    assert.equal(findings.map(({ subject, code }) => subject ?? code).join(' '), reported);
  });
}
