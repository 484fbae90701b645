import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith, ravic } from '../support/command.ts';

const cwd = folderWith({
  'area.ravi': 'local function area(side: number)\n  return side * side\nend\nio.stderr:write("ran")',
  'broken.lua': 'local x = = 1',
});

const STAGES: [option: string, sign: RegExp][] = [
  ['--tree', /^Chunk.*LocalFunction.*Return/s],
  ['--types', /^1:\d+ +function area\(side: number\): number\n1:21 +parameter side: number\n$/],
  ['--bytecode', /^main <area\.ravi:0,0>.*function <area\.ravi:1,3>.*side: number/s],
  ['--js', /function.*return/s],
];

for (const [option, sign] of STAGES) {
  test(`${option} prints its stage and runs nothing`, () => {
    const { status, stdout, stderr } = ravic(['dump', option, 'area.ravi'], { cwd });
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    assert.match(stdout, sign);
  });

  test(`${option} reports a syntax error`, () => {
    const { status, stderr } = ravic(['dump', 'broken.lua', option], { cwd });
    assert.deepEqual(
      { status, stderr },
      { status: 1, stderr: "ravic: broken.lua:1: unexpected symbol near '='\n" },
    );
  });
}

test('a file that cannot be read is a wrong call', () => {
  const stderr = 'ravic: cannot open absent.lua: no such file or directory\n';
  assert.deepEqual(ravic(['dump', '--tree', 'absent.lua'], { cwd }), { status: 2, stdout: '', stderr });
});

test('--types sees the modules and the classes of the project', () => {
  const project = folderWith({
    'ravic.json': '{}',
    'types.lua': '---@class Point\n---@field x number',
    'shapes.lua': '---@return Point[]\nlocal function corners() return {} end\nreturn { corners = corners }',
    'main.lua': 'for i, corner in ipairs(require("shapes").corners()) do\n  local x = corner.x\nend',
  });
  assert.equal(
    ravic(['dump', '--types', 'main.lua'], { cwd: project }).stdout,
    '1:5     local i: integer\n1:8     local corner: Point\n2:9     local x: number\n',
  );
});
