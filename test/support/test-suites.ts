/** Suites for the tests of `ravic test` itself. */
import type { FileResult } from '../../src/testing/results.ts';
import { ravic } from './command.ts';

/** Every status, and output within a test and outside one. */
export const MIXED_SUITE = {
  'cart.lua': `local cart = {}
function cart.total(items)
  return items[1].price + items[2].price
end
return cart
`,
  'spec/cart_spec.lua': `local cart = require("cart")
print("loading")
describe("a cart", function()
  it("adds", function() print("adding") end)
  it("rounds", function()
    io.stderr:write("rounding\\n")
    assert.are.same({ total = 3 }, { total = 4 })
  end)
  describe("when empty", function()
    it("is free", function() cart.total({}) end)
    pending("ships")
    it.fails("refunds", function() assert(false) end)
  end)
end)
`,
};

/** As Lua source: markup, directives, control characters and broken UTF-8. */
const AWKWARD = String.raw`"<script>alert(1)</script> ]]> &amp; \"q\" \\# SKIP # TODO \\ | ${'```'} *a* [b](c)\nok 9\r\27[31m\0\255\u{202e}\u{9b}\u{fffe}."`;

/** One test that passes, one that fails and one that is skipped. */
export const AWKWARD_SUITE = {
  '<b>&_spec.lua': `local text = ${AWKWARD}
print(text)
describe(text, function()
  it(text, function() print(text, "\\n${'````'}\\nBail out!") end)
  it(text .. "2", function() print(text); assert(false, text) end)
  it(text .. "3", function() pending(text) end)
end)
`,
};

export const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202e\ufffe]/;

/** With a line of `file: name: status` for each result. */
export function runSuite(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = ravic(['test', '--reporter=json', ...args], { cwd });
  const report = JSON.parse(stdout);
  const files: FileResult[] = report.files;
  const lines = files.flatMap(({ file, tests }) =>
    tests.map((test) => `${file}: ${test.path.join(' ')}: ${test.status}`),
  );
  return { status, stderr, report, files, lines };
}
