/** The kinds of mistake, each with the places where it can be planted and the codes that count as finding it. */
import type { Call, Expression, Span } from '../../src/syntax/tree.ts';
import type { NamedFunction, Program } from './program.ts';

export interface Edit extends Span {
  readonly text: string;
}

export interface Mutation {
  readonly kind: string;
  /** Without codes, any error counts. */
  readonly codes?: readonly string[];
  sites(program: Program): Edit[];
}

const SCALAR = '(?:string|integer|number|boolean)';
const LIBRARY_FUNCTION = /^(?:string|table|math|os|io)\.\w{4,}$/;
const TAKES_SCALAR =
  /^(?:string\.(?:sub|rep|len|find|match|gsub|lower|upper)|math\.(?:floor|ceil|abs|max|min))$/;

const replace = ({ start, end }: Span, text: string): Edit => ({ start, end, text });
const before = ({ start }: Span, text: string): Edit => ({ start, end: start, text });
const after = ({ end }: Span, text: string): Edit => ({ start: end, end, text });
const misspell = (word: Span & { text: string }): Edit =>
  replace(word, word.text.replace(/^(..)(.)/, '$1$2$2'));
const isSingle = ({ kind }: Expression): boolean => !['Call', 'MethodCall', 'Vararg'].includes(kind);

function hasScalarParameter({ definition, comment }: NamedFunction): boolean {
  const name = definition.parameters.at(0)?.name.text;
  return !comment.includes('@overload') && new RegExp(`@param ${name} ${SCALAR}(?:\n| [^|])`).test(comment);
}

function withScalarResult({ functions }: Program): NamedFunction[] {
  return functions.filter(({ comment }) =>
    new RegExp(`^${SCALAR}(?:\n| [^|])`).test(comment.split('@return ')[1] ?? ''),
  );
}

/** Puts a statement about a parameter first in its function. The pattern captures the parameter's name. */
function atEntry({ functions }: Program, pattern: RegExp, statement: (name: string) => string): Edit[] {
  return functions.flatMap(({ definition, comment }) => {
    const name = pattern.exec(comment)?.[1];
    const first = definition.body.statements.at(0);
    const exists = definition.parameters.some((parameter) => parameter.name.text === name);
    return name !== undefined && exists && first !== undefined ? [before(first, `${statement(name)}; `)] : [];
  });
}

function spoilFirstArgument(calls: [Call, NamedFunction][]): Edit[] {
  return calls.flatMap(([call, target]) =>
    hasScalarParameter(target) && call.arguments.length > 0 ? [replace(call.arguments[0], '{}')] : [],
  );
}

function libraryCalls(program: Program, name: RegExp): Call[] {
  return program
    .all('Call')
    .filter((call) => name.test(program.textOf(call.callee)) && call.arguments.length > 0);
}

/** The template and the values of each call of `format` that has values, all of them single. */
function formatCalls(program: Program): { template: string; values: readonly Expression[]; literal: Span }[] {
  const lists = [
    ...libraryCalls(program, /^string\.format$/).map((call) => call.arguments),
    ...program
      .all('MethodCall')
      .flatMap(({ name, object, arguments: values }) =>
        name.text === 'format' && object.kind === 'Parenthesized' ? [[object.inner, ...values]] : [],
      ),
  ];
  return lists.flatMap(([literal, ...values]) =>
    literal.kind === 'String' &&
    /["']/.test(program.text[literal.start]) &&
    values.length > 0 &&
    values.every(isSingle)
      ? [{ template: literal.value, values, literal }]
      : [],
  );
}

function insideQuotes({ start }: Span, text: string): Edit {
  return { start: start + 1, end: start + 1, text };
}

const ERRORS: Mutation[] = [
  {
    kind: 'syntax error',
    sites: (program) =>
      program.all('IfClause').map(({ thenStart }) => replace({ start: thenStart, end: thenStart + 4 }, '')),
  },
  {
    kind: 'wrong argument, library',
    codes: ['argument-type'],
    sites: (program) => libraryCalls(program, TAKES_SCALAR).map((call) => replace(call.arguments[0], '{}')),
  },
  {
    kind: 'wrong argument, same file',
    codes: ['argument-type', 'annotation-mismatch'],
    sites: (program) => spoilFirstArgument(program.ownCalls()),
  },
  {
    kind: 'wrong argument, other module',
    codes: ['argument-type', 'annotation-mismatch'],
    sites: (program) => spoilFirstArgument(program.moduleCalls()),
  },
  {
    kind: 'missing argument',
    codes: ['missing-argument', 'annotation-mismatch'],
    sites: (program) =>
      [...program.ownCalls(), ...program.moduleCalls()]
        .filter(([, target]) => hasScalarParameter(target))
        .map(([call]) => replace({ start: call.callee.end, end: call.end }, '()')),
  },
  {
    kind: 'wrong result',
    codes: ['result-type', 'annotation-mismatch'],
    sites: (program) =>
      withScalarResult(program).flatMap(({ definition }) => {
        const last = definition.body.statements.at(-1);
        return last?.kind === 'Return' && last.values.length > 0 ? [replace(last.values[0], '{}')] : [];
      }),
  },
  {
    kind: 'missing return',
    codes: ['missing-return', 'annotation-mismatch'],
    sites: (program) =>
      withScalarResult(program).flatMap(({ definition }) => {
        const last = definition.body.statements.at(-1);
        return last?.kind === 'Return' ? [replace(last, '')] : [];
      }),
  },
  {
    kind: 'wrong assignment',
    codes: ['assignment-type', 'annotation-mismatch'],
    sites: (program) =>
      program
        .constants()
        .flatMap(({ statement, name, value }) =>
          value.kind === 'String'
            ? [replace(statement, `\n---@type string\n${program.textOf(statement)}; ${name.text} = {}`)]
            : [],
        ),
  },
  {
    kind: 'wrong element',
    codes: ['assignment-type', 'annotation-mismatch'],
    sites: (program) => atEntry(program, /@param (\w+) string\[\](?:\n| [^|])/, (name) => `${name}[1] = {}`),
  },
  {
    kind: 'optional used as a value',
    codes: ['possibly-nil', 'annotation-mismatch'],
    sites: (program) =>
      atEntry(program, /@param (\w+)(?:\? string| string\?)\s/, (name) => `print(${name}:upper())`),
  },
  {
    // Plain Lua has no fixed arrays, so this one brings its own.
    kind: 'index outside a fixed array',
    codes: ['index-out-of-bounds'],
    sites: (program) =>
      program
        .all('CallStatement')
        .map((call) => before(call, 'local planted = table.intarray(4, 0); print(planted[5]); ')),
  },
];

const WARNINGS: Mutation[] = [
  {
    kind: 'undefined global',
    codes: ['undefined-global'],
    sites: (program) =>
      [...program.all('Call'), ...program.all('MethodCall')]
        .flatMap((call) => [call.kind === 'Call' ? call.callee : call.object, ...call.arguments])
        .flatMap((value) => (value.kind === 'Name' && value.text.length > 2 ? [misspell(value)] : [])),
  },
  {
    kind: 'missing field, library',
    codes: ['unknown-field'],
    sites: (program) =>
      libraryCalls(program, LIBRARY_FUNCTION).flatMap(({ callee }) =>
        callee.kind === 'Member' ? [misspell(callee.name)] : [],
      ),
  },
  {
    kind: 'missing field, module',
    codes: ['unknown-field'],
    sites: (program) =>
      program
        .moduleCalls()
        .flatMap(([{ callee }]) =>
          callee.kind === 'Member' && callee.name.text.length > 2 ? [misspell(callee.name)] : [],
        ),
  },
  {
    kind: 'accidental global',
    codes: ['accidental-global', 'read-only-global'],
    sites: (program) =>
      program.constants().flatMap(({ statement, name }) => {
        // With another declaration of the name, dropping `local` may only assign to that.
        const namesakes = program.all('Name').filter(({ text }) => text === name.text);
        const variables = new Set(namesakes.map((use) => program.resolution.variableOf(use)));
        return variables.size === 1 ? [replace({ start: statement.start, end: name.start }, '')] : [];
      }),
  },
  {
    kind: 'unused variable',
    codes: ['unused-variable', 'unused-function'],
    sites: (program) =>
      program
        .constants()
        .map(({ statement, value }) => before(statement, `local planted = ${program.textOf(value)}; `)),
  },
  {
    kind: 'never-set variable',
    codes: ['never-set'],
    sites: (program) =>
      program.constants().map(({ name, value }) => replace({ start: name.end, end: value.end }, ';')),
  },
  {
    kind: 'unreachable code',
    codes: ['unreachable-code'],
    sites: (program) =>
      [...program.all('CallStatement'), ...program.all('Assignment')].map((next) =>
        before(next, 'do return end '),
      ),
  },
  {
    kind: 'duplicate key',
    codes: ['duplicate-key'],
    sites: (program) =>
      program.all('Table').flatMap(({ fields }) => {
        const names = fields.flatMap((field) => (field.kind === 'NamedField' ? [field.name] : []));
        return names.slice(1).map((name) => replace(name, names[0].text));
      }),
  },
  {
    kind: 'unbalanced assignment',
    codes: ['unbalanced-assignment'],
    sites: (program) =>
      [...program.all('Assignment'), ...program.all('Local')].flatMap((statement) => {
        const { length } = statement.kind === 'Local' ? statement.bindings : statement.targets;
        return length === statement.values.length ? [after(statement.values[length - 1], ', 0')] : [];
      }),
  },
  {
    kind: 'too many arguments',
    codes: ['too-many-arguments'],
    sites: (program) =>
      [...program.ownCalls(), ...program.moduleCalls()].flatMap(([call, { definition }]) => {
        const last = call.arguments.at(-1);
        const isFull =
          definition.vararg === undefined && definition.parameters.length === call.arguments.length;
        return last !== undefined && isFull ? [after(last, ', 0')] : [];
      }),
  },
  {
    kind: 'format, too few values',
    codes: ['format-argument-count'],
    sites: (program) => formatCalls(program).map(({ literal }) => insideQuotes(literal, '%s ')),
  },
  {
    kind: 'format, wrong type',
    codes: ['format-argument-type'],
    sites: (program) =>
      formatCalls(program).flatMap(({ template, values }) =>
        /^[^%]*%[\d.]*[dfx]/.test(template) ? [replace(values[0], '"many"')] : [],
      ),
  },
  {
    kind: 'bad pattern',
    codes: ['invalid-pattern'],
    sites: (program) =>
      program
        .all('MethodCall')
        .flatMap(({ name, arguments: [pattern] }) =>
          /^(?:g?match|gsub)$/.test(name.text) &&
          pattern?.kind === 'String' &&
          /["']/.test(program.text[pattern.start])
            ? [insideQuotes(pattern, '(')]
            : [],
        ),
  },
  {
    kind: "'.' for ':'",
    codes: ['method-call'],
    sites: (program) =>
      program
        .all('MethodCall')
        .flatMap(({ object, name }) =>
          program.functions.some((declared) => declared.name.endsWith(`:${name.text}`))
            ? [replace({ start: object.end, end: name.start }, '.')]
            : [],
        ),
  },
  {
    kind: 'calling what cannot be',
    codes: ['not-callable'],
    sites: (program) =>
      program
        .constants()
        .flatMap(({ statement, name, value }) =>
          value.kind === 'String' || value.kind === 'Integer' ? [after(statement, `; ${name.text}()`)] : [],
        ),
  },
  {
    kind: 'indexing what cannot be',
    codes: ['not-indexable'],
    sites: (program) =>
      program
        .constants()
        .flatMap(({ statement, name, value }) =>
          ['Integer', 'Boolean', 'Function'].includes(value.kind)
            ? [after(statement, `; print(${name.text}.size)`)]
            : [],
        ),
  },
  {
    kind: 'loop without its step',
    codes: ['reversed-loop'],
    sites: (program) =>
      program
        .all('NumericFor')
        .flatMap(({ limit, step }) =>
          step !== undefined && program.textOf(step) === '-1'
            ? [replace({ start: limit.end, end: step.end }, '')]
            : [],
        ),
  },
];

export const MUTATIONS: readonly Mutation[] = [...ERRORS, ...WARNINGS];
