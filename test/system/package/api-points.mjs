/** One quick pass over the API, which Node and a browser can both run. */

const show = (value) => JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}n` : item));

function same(actual, expected) {
  if (show(actual) !== show(expected)) throw new Error(`${show(actual)} is not ${show(expected)}`);
}

async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

const POINTS = {
  values({ createEngine, NULL }) {
    const lua = createEngine();
    const run = (source, ...args) => lua.run(source, { args });
    same(run('return 1 + 2, math.maxinteger'), [3, 2n ** 63n - 1n]);
    same(run('local a, b, c = ... return a == nil, b == nil, c ~= nil', null, undefined, NULL), [
      true,
      true,
      true,
    ]);
    same(run('return ...', NULL)[0] === null, true);
    same(
      run(
        'local a, b, c, d = ... return math.type(a), #b, #c, d(2)',
        1,
        'é',
        new Uint8Array(3),
        (x) => x * 2,
      ),
      ['integer', 2, 3, 4],
    );
    const [cycle] = run('local t = { __proto__ = { 1, 2 } } t.self = t return t');
    same([cycle.self === cycle, Object.hasOwn(cycle, '__proto__'), cycle.__proto__], [true, true, [1, 2]]);
    same(run('return function(x) return x + 1 end')[0](1), 2);
    run('live = {}');
    lua.globals.handle('live').set('x', 5);
    same(run('return live.x'), [5]);
  },

  async promises({ createEngine }) {
    const lua = createEngine({ modules: async () => 'return later(4)' });
    lua.globals.set('later', async (value) => value);
    const results = await lua.runAsync(`
      local list = { 2, 1 }
      table.sort(list, function(a, b) return later(a < b) end)
      local object = setmetatable({}, { __index = function() return later(3) end })
      return list[1], coroutine.wrap(function() return later(2) end)(), object.x, (require "four"),
        (("x"):gsub(".", function() return later("5") end))`);
    same(results, [1, 2, 3, 4, '5']);
    same(/runAsync/.test((await errorOf(() => lua.run('later(1)'))).message), true);
  },

  async abort({ createEngine }) {
    const lua = createEngine();
    const controller = new globalThis.AbortController();
    lua.globals.set('never', () => new Promise(() => {}));
    const running = lua.runAsync('never()', { signal: controller.signal });
    controller.abort();
    same((await errorOf(() => running)).name, 'AbortError');
  },

  classes({ createEngine }) {
    class Point {
      x = 1;
      secret = 2;
    }
    const lua = createEngine();
    lua.defineClass(Point, { name: 'Point', readable: ['x'] });
    const source =
      'local p: Point = ... local ok, secret = pcall(function() return p.secret end) return p.x, ok and secret == 2';
    same(lua.run(source, { args: [new Point()] }), [1, false]);
  },

  async errors({ createEngine, LuaError }) {
    const lua = createEngine();
    const cause = new Error('from the host');
    lua.globals.set('fail', () => {
      throw cause;
    });
    const error = await errorOf(() => lua.run('fail()'));
    same(
      [
        error instanceof LuaError,
        error.cause === cause,
        /from the host/.test(error.message),
        /script:1/.test(error.traceback),
      ],
      [true, true, true, true],
    );
  },

  extensions({ createEngine }) {
    let output = '';
    const lua = createEngine({ stdout: (text) => (output += text), limits: { timeMs: 10_000 } });
    const array = lua.newNumberArray(3);
    array.numbers()[1] = 4;
    lua.run('local a: number[], root = ... print(root(a[1]))', {
      args: [array.slice(2, 2), lua.newNumericFunction(Math.sqrt)],
    });
    same([output, lua.newIntegerArray([1]).type, lua.limits.timeMs], ['2.0\n', 'integer[]', 10_000]);
    same(/return/i.test(lua.listBytecode(lua.load('return 1'))), true);
  },

  sandbox({ createEngine }) {
    same(
      createEngine().run(
        'return not (io.open or os.execute or os.getenv("PATH") or debug or dofile or load(string.dump(load "")))',
      ),
      [true],
    );
  },

  async limits({ createEngine, LimitError }) {
    const lua = createEngine({ limits: { timeMs: 200, memoryBytes: 10e6 } });
    for (const source of [
      'while true do pcall(function() while true do end end) end',
      'pcall(string.rep, "x", 1e8)',
    ]) {
      same((await errorOf(() => lua.run(source))) instanceof LimitError, true);
    }
    same(lua.run('return 1'), [1]);
  },

  'hot loop'({ createEngine }) {
    same(
      createEngine().run('local n = 0 for i = 1, 100000 do n = n + #(i .. ""):match("%d$") end return n'),
      [100000],
    );
  },

  check({ check }) {
    same(
      check('local n: integer = "x" print(n)').map(({ code, start }) => [code, start]),
      [['type-mismatch', 19]],
    );
  },
};

/** Takes the package's exports, and names the points that fail. */
export async function failuresOf(exports, morePoints = {}) {
  const failures = [];
  for (const [name, point] of Object.entries({ ...POINTS, ...morePoints })) {
    try {
      await point(exports);
    } catch (error) {
      failures.push(`${name}: ${error}`);
    }
  }
  return failures;
}

export const NODE_POINTS = {
  /** A missing file gives nil only if both entry points have the same class for the system's errors. */
  files({ createEngine, nodeSystem }) {
    const lua = createEngine({ allow: { system: nodeSystem({ files: true }) } });
    same(lua.run('return io.type(io.open("package.json")), io.open("missing") == nil'), ['file', true]);
  },
};
