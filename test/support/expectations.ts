/**
 * Programs that hold their own expectations, in comments:
 *
 *     print(1, 2)  --> 1  2          the next line of output; spaces may stand for a tab
 *     --> 3                          a further line
 *     print(a[9])  --> error: text   the program ends at this line, with an error that contains the text
 */
import assert from 'node:assert/strict';

/** A program's text and what it did are byte strings. */
export interface Program {
  /** What messages call it. */
  readonly name: string;
  readonly text: string;
}

export interface Behaviour {
  readonly output: string;
  /** The uncaught error, followed by its traceback if it has one. */
  readonly error?: string;
}

interface ExpectedError {
  readonly line: number;
  readonly text: string;
}

interface Expectations {
  readonly lines: string[];
  error?: ExpectedError;
}

const EXPECTATION = /--> ?(error: )?(.*)/;

function readExpectations(text: string): Expectations {
  const expectations: Expectations = { lines: [] };
  text.split(/\r?\n/).forEach((line, index) => {
    const [found, isError, expected] = EXPECTATION.exec(line) ?? [];
    if (found === undefined) return;
    if (!isError) return void expectations.lines.push(trimBlanks(expected));
    assert.equal(expectations.error, undefined, 'a program can end with only one error');
    expectations.error = { line: index + 1, text: trimBlanks(expected) };
  });
  return expectations;
}

export function assertExpectations({ name, text }: Program, { output, error }: Behaviour): void {
  assert.match(text, EXPECTATION, 'the program expects nothing');
  const expected = readExpectations(text);
  // A wrong error explains missing output, so it is reported first.
  if (expected.error !== undefined) assertError(name, error, expected.error);
  else if (error !== undefined) assert.fail(`unexpected error: ${error}`);
  assertOutput(output, expected.lines);
}

function assertError(name: string, error: string | undefined, expected: ExpectedError): void {
  assert.ok(error !== undefined, `no error was raised; expected "${expected.text}"`);
  const [message] = error.split('\nstack traceback:');
  assert.ok(message.includes(expected.text), `expected "${expected.text}" in: ${message}`);
  const line = Number(new RegExp(`${escapeRegExp(name)}:(\\d+):`).exec(error)?.[1]);
  assert.equal(line, expected.line, `expected line ${expected.line} in: ${error}`);
}

function assertOutput(output: string, expected: readonly string[]): void {
  const lines = output === '' ? [] : output.replace(/\n$/, '').split('\n').map(trimBlanks);
  const respelled = lines.map((line, index) => (isSpelling(expected[index], line) ? expected[index] : line));
  assert.deepEqual(respelled, expected);
}

function isSpelling(expected: string | undefined, line: string): boolean {
  const pattern = line.split('\t').map(escapeRegExp).join('[ \\t]+');
  return expected !== undefined && new RegExp(`^${pattern}$`).test(expected);
}

/** `trimEnd` would also take the byte 0xA0, which ends some UTF-8 characters. */
function trimBlanks(line: string): string {
  return line.replace(/[ \t]+$/, '');
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
