import assert from 'node:assert/strict';
import { test } from 'node:test';
import manifest from '../../package.json';
import { COMMANDS } from '../../src/cli/command-table.ts';
import { ravic, success } from '../support/command.ts';

test('--version prints the version of the package', () => {
  assert.deepEqual(ravic(['--version']), success(`ravic ${manifest.version}\n`));
});

test('--help lists every command', () => {
  const { status, stdout } = ravic(['--help']);
  assert.equal(status, 0);
  for (const { name } of COMMANDS) assert.match(stdout, new RegExp(`^  ${name} `, 'm'));
});

for (const { name, options } of COMMANDS) {
  test(`${name} --help lists every option`, () => {
    const { status, stdout } = ravic([name, '--help']);
    assert.equal(status, 0);
    assert.match(stdout, new RegExp(`^Usage: ravic ${name} `, 'm'));
    for (const option of options) assert.match(stdout, new RegExp(`^  ${option.name}[ =]`, 'm'));
  });
}

const WRONG_CALLS: [args: string[], problem: string][] = [
  [['rün'], "unknown command 'rün'"],
  [['chekc', '.'], "unknown command 'chekc', and no file has that name; did you mean 'check'?"],
  [['-vv'], "unrecognized option '-vv'"],
  [['--fast'], "unrecognized option '--fast'"],
  [['run', '--fast', 'main.lua'], "unrecognized option '--fast'"],
  [['run', '-e'], "option '-e' needs argument"],
  [['run', '--jit=fast', 'main.lua'], "option '--jit' must be one of auto, off, eager, not 'fast'"],
  [['check', '--max-warnings', 'few'], "option '--max-warnings' must be a whole number"],
  [['check', '--fix', '-'], "option '--fix' cannot work on standard input"],
  [['dump', 'main.lua'], 'choose one of'],
  [['dump', '--tree', '--js', 'main.lua'], 'choose one of'],
  [['dump', '--tree=yes', 'main.lua'], "option '--tree' takes no value"],
  [['dump', '--tree'], 'give exactly one file'],
];

for (const [args, problem] of WRONG_CALLS) {
  test(`'${['ravic', ...args].join(' ')}' is a wrong call`, () => {
    const { status, stdout, stderr } = ravic(args);
    assert.deepEqual({ status, stdout }, { status: 2, stdout: '' });
    assert.ok(stderr.startsWith(`ravic: ${problem}`), stderr);
    assert.match(stderr, /\nSee 'ravic( \w+)? --help'\.\n$/);
  });
}
