/** The VS Code grammar, run by the tokenizer that VS Code uses. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { GRAMMAR } from '../../lsp/vscode/grammar/grammar.ts';
import { programsIn } from '../support/repository.ts';

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
);
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(JSON.stringify(GRAMMAR), 'ravi.json'),
});
const grammar = (await registry.loadGrammar(GRAMMAR.scopeName))!;

/** The text of each token whose innermost scope starts with this. */
function tokensOf(source: string, scope: string) {
  let state = textmate.INITIAL;
  return source.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.at(-1)!.startsWith(scope))
      .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
  });
}

function finds(scope: string, source: string, ...expected: string[]) {
  test(`${scope} in ${JSON.stringify(source)}`, () => assert.deepEqual(tokensOf(source, scope), expected));
}

const TYPE = 'support.type';
finds(TYPE, 'local a: integer, b:number[] = obj:string()', 'integer', 'number');
finds(TYPE, 'local a <const>: table<string, array<int>>? = t', 'table', 'string', 'array', 'int');
finds(TYPE, 'local a, -- first\n  b:\n  bool\nstring.rep(a)', 'bool');
finds(TYPE, 'for i: integer = 1, t:number() do end', 'integer');
finds(
  TYPE,
  'function a.b:table(x: int,\n ...: any): string, bool string.rep() end',
  'int',
  'any',
  'string',
  'bool',
);
finds(TYPE, 'function f() (x):string() end');
finds(TYPE, 'local x\nobj:integer()');
finds(TYPE, 'x = @integer[] {1} + @number string.len(s)', 'integer', 'number');
finds('entity.name.type', 'local p: Geometry.Point? = @Point q', 'Geometry', 'Point', 'Point');
finds('entity.name.function', 'function a.b:c() d() e.f "" g:h {} end', 'c', 'd', 'f', 'h');
finds('entity.name.function', 'local function f(x: T) end', 'f');
finds('variable.parameter', 'f = function(a, b: T, ...) return a end', 'a', 'b', '...');
finds('keyword.control', 'function f(a,\nreturn a', 'function', 'return');
finds('storage.modifier', 'local a <const>, b <close> = c < d', 'local', '<const>', '<close>');
finds('entity.name.label', 'local x ::top:: goto top', 'top', 'top');

const DEFER = 'keyword.control.defer';
finds(DEFER, 'defer f() end do defer -- why\n end end f() defer x = 1 end', 'defer', 'defer', 'defer');
finds(DEFER, 'defer = 1 defer(x) defer.f() defer:m() defer "s" defer {} defer[1], defer = 1, 2');
finds(DEFER, 'local defer\nx = defer\nt.defer = {defer}\nif defer then return defer end');
finds(DEFER, 'function defer(defer) goto defer end');

finds('string', 'x = [==[a]]\n]=]b]==] .. y', 'a]]', ']=]b');
finds('comment', '--[=====[a]]\nb]=====] x --[ c', 'a]]', 'b', '[ c');
finds('comment', '#!/usr/bin/env ravic\n#t', '#!/usr/bin/env ravic');
finds('variable', 'a = "open\nb = "c\\\nd\\z\n\n  e" f', 'a', 'b', 'f');
finds(
  'constant.character',
  String.raw`"\n\"\x41\255\0\u{10FFFF}" [[\n]]`,
  '\\n',
  '\\"',
  '\\x41',
  '\\255',
  '\\0',
  '\\u{10FFFF}',
);
finds(
  'invalid',
  String.raw`'\q \256 \xg \u{110000}' 1..2 0x 1e`,
  '\\q',
  '\\2',
  '\\x',
  '\\u',
  '1..2',
  '0x',
  '1e',
);
finds(
  'constant.numeric',
  'x1 = 3 + 3. + .5e-3 + 0xA.8p+1 + 0X.1 .. a..2',
  '3',
  '3.',
  '.5e-3',
  '0xA.8p+1',
  '0X.1',
  '2',
);
finds('keyword.operator', 'a = b // c ~= ~d .. e >> 1 and f', '=', '//', '~=', '~', '..', '>>', 'and');

finds('storage.type.annotation', '---@param a T mail@host\n--- @meta\n-- @type T', '@param', '@meta');
finds(
  'entity.name.type',
  '---@param a? table<K, V> | nil the map\n---@return T[] all',
  'table<K, V> | nil',
  'T[]',
);
finds('keyword.other.directive', 'f() --ravic: ignore unused', 'ravic: ignore');

test('the examples have nothing invalid, and leave no region open', () => {
  for (const { text } of programsIn('examples')) {
    assert.deepEqual(tokensOf(text, 'invalid'), []);
    assert.equal(tokensOf(`${text}\nlast:call()`, 'entity.name.function.method').at(-1), 'call');
  }
});
