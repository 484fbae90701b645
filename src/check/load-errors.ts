import type { DiagnosticCode } from '../syntax/diagnostic.ts';

/** What `--explain` says of the errors that stop a file from loading. A test holds the docs to these words. */
export const LOAD_ERROR_EXPLANATIONS: Readonly<Record<DiagnosticCode, string>> = {
  'unfinished-string': 'A quoted string reaches the end of its line, or a long string the end of the file.',
  'unfinished-comment': 'A long comment has no closing bracket of its level.',
  'invalid-escape': 'A backslash in a quoted string starts no escape, or one that is out of range.',
  'invalid-long-bracket': '`[=` is not followed by the second `[` of a long bracket.',
  'malformed-number': 'A token starts like a number and is none.',
  'invalid-character':
    'A character that is not printable ASCII stands outside strings and comments. Curly quotes, ' +
    'dashes and no-break spaces, which come with pasted code, are named.',
  'foreign-operator':
    'An operator of another language: `!=`, `!`, `&&`, `||`, `===`, `**`, `++`, or an assignment such as `+=`.',
  'embedded-c':
    "A line with a syntax error uses Ravi's `C__decl`, `C__unsafe` or `C__new`, which ravic leaves " +
    'out. Where such a line is valid Lua, it is a call to a global of that name.',
  'expected-token': 'A keyword, a symbol or a name is missing.',
  'expected-expression': 'A value is missing.',
  'unexpected-token': 'No statement starts with this token, or it closes a block that is not open.',
  'unclosed-block':
    'A block has no `end` or `until`. When the indentation shows which block lacks it, that one is reported.',
  'unclosed-bracket': 'A `(`, `[` or `{` is never closed.',
  'code-after-return': '`return` must end its block. `do return end` leaves from the middle of one.',
  'incomplete-statement': 'An expression that is no call stands as a statement.',
  'invalid-target': 'The left of an assignment is no variable, field or element.',
  'break-outside-loop':
    '`break` has no loop around it in its own function. A `defer` block counts as a function.',
  'undefined-label':
    '`goto` sees the labels of its own block and of the blocks around it, within one function.',
  'duplicate-label': 'A block has two labels of one name.',
  'jump-into-scope':
    'A `goto` skips a `local` or a `defer` that is still in scope at the label. A label at the very end of a block is past both.',
  'vararg-outside-function': '`...` is used in a function that does not declare it, or in a `defer` block.',
  'too-many-locals':
    'A function has more than 200 locals in scope. Each `for` takes three besides its variables, and each `defer` one.',
  'too-many-upvalues': 'A function uses more than 255 variables of the functions around it.',
  'too-many-registers':
    'A function needs more than 260 locals and intermediate values at once, as for a very long list ' +
    'of arguments. It is reported once the file has no other error.',
  'too-deeply-nested':
    'Statements, operands or annotations are nested more than 200 deep. Chains that nest to the left,' +
    ' such as `a + b + c` and `a.b.c`, have no limit; `..` and `^` nest to the right.',
  'unknown-attribute': 'The attributes are `<const>` and `<close>`.',
  'multiple-close': 'One `local` statement declares two `<close>` variables.',
  'assignment-to-const': 'A `<const>` or `<close>` variable is assigned to.',
  'invalid-annotation': 'Only `array<T>` and `table<K, V>` take type parameters.',
  'missing-initializer':
    'A table or array variable has no value. Those types have no default, unless they allow nil.',
  'type-mismatch':
    'The annotations and the expression alone show that a variable, a result, a cast, a key or an ' +
    'element cannot take this value. Whatever they leave open is checked when the program runs.',
};
