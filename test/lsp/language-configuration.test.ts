/** VS Code's indentation rules. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import configuration from '../../lsp/vscode/language-configuration.json';

const { increaseIndentPattern, decreaseIndentPattern } = configuration.indentationRules;

function assertMatchesOnly(pattern: string, matching: string[], others: string[]) {
  assert.deepEqual(
    [...matching, ...others].filter((line) => new RegExp(pattern).test(line)),
    matching,
  );
}

test('a line that opens a block indents the next', () => {
  assertMatchesOnly(
    increaseIndentPattern,
    ['if a then -- the end', 'local function f(): integer', 'else', 'repeat', 't = {', '  defer'],
    ['if a then b() end', '-- do', 'f() -- then', 'defer = 1', 'x = defer', 'repeat f() until a', 't = {}'],
  );
});

test('a line that closes a block is outdented', () => {
  assertMatchesOnly(decreaseIndentPattern, ['  end)', 'elseif a then', 'until a', '}'], ['ending = 1']);
});
