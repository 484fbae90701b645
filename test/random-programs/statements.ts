/** Blocks of statements that are put together freely. */
import { declareFunction, declareList, declareResults, declareVariable } from './declarations.ts';
import { bounded, call, element, expression, leaf, values } from './expressions.ts';
import { drifting, late, risky } from './hazards.ts';
import { literal } from './literals.ts';
import { loop } from './loops.ts';
import { affordableFunctions, callback, inner, recent, someKind } from './scope.ts';
import type { List, Scope, Variable } from './scope.ts';

const MAX_DEPTH = 4;

export function block(scope: Scope, most = scope.depth < 2 ? 5 : 3): string {
  return scope.random.several(1, most, () => statement(scope)).join('\n');
}

export function statement(scope: Scope): string {
  const { random } = scope;
  scope.work.cost += scope.repeats;
  const canNest = scope.depth < MAX_DEPTH;
  const variables = scope.variables.filter(({ isWritable }) => isWritable);
  const lists = scope.lists.filter(({ isWritable }) => isWritable);
  const functions = affordableFunctions(scope);
  const exit = () => random.pick(scope.exits)();
  return random.choose(
    [6, () => declareVariable(scope)],
    [1, () => declareList(scope)],
    [8, () => observation(scope)],
    [variables.length > 0 && 14, () => assignment(scope, variables)],
    [lists.length > 0 && 5, () => listEdit(scope, recent(scope, lists))],
    [functions.length > 0 && 3, () => declareResults(scope, recent(scope, functions))],
    [functions.length > 0 && 3, () => `print(${call(scope, recent(scope, functions))})`],
    [scope.exits.length > 0 && 3, () => `if ${condition(scope)} then ${exit()} end`],
    [scope.canYield && 6, () => `print(coroutine.yield(${values(scope, 0).join(', ')}))`],
    [scope.isProtected && 4, () => failure(scope)],
    [3, () => `print(pcall(function() return ${risky(callback(scope))} end))`],
    [canNest && 4, () => branches(scope)],
    [canNest && scope.repeats * 2 <= scope.maxRepeats && 5, () => loop(scope, block)],
    [canNest && 2, () => declareFunction(scope, block)],
    [canNest && 2, () => protectedBlock(scope)],
    [canNest && scope.dialect === 'ravi' && 2, () => cleanup(scope)],
  );
}

function condition(scope: Scope): string {
  return scope.random.oneIn(2) ? late(scope) : expression(scope, scope.random.oneIn(6) ? 'any' : 'boolean');
}

/** `print` alone shows only 14 digits of a float. */
function observation(scope: Scope): string {
  const { random } = scope;
  return random.choose(
    [4, () => `print(${random.several(1, 2, () => expression(scope, someKind(scope), 3)).join(', ')})`],
    [2, () => `print(${values(scope).join(', ')})`],
    [scope.dialect !== 'small' && 1, () => `print(("%a"):format(${expression(scope, 'float', 3)}))`],
  );
}

function assignment(scope: Scope, variables: readonly Variable[]): string {
  const { random } = scope;
  const { name, kind } = recent(scope, variables);
  const other = random.pick(variables);
  const isNumeric = kind === 'integer' || kind === 'float' || kind === 'number';
  const operator = random.word(kind === 'integer' ? '+ + - * ~' : '+ + - *');
  const swapped = () =>
    other.kind === kind ? `${other.name}, ${name}` : `${leaf(scope, kind)}, ${leaf(scope, other.kind)}`;
  return random.choose(
    [4, () => `${name} = ${expression(scope, kind, 3)}`],
    [
      isNumeric && 5,
      () => `${name} = ${bounded(scope, `${name} ${operator} ${expression(scope, kind, 1)}`)}`,
    ],
    [kind === 'integer' && scope.dialect !== 'small' && 2, () => hashStep(scope, name)],
    [2, () => `if ${late(scope)} then ${name} = ${literal(scope, kind)} end`],
    [other.name !== name && 2, () => `${name}, ${other.name} = ${swapped()}`],
  );
}

function hashStep(scope: Scope, name: string): string {
  const { random } = scope;
  const mixed = random.pick([
    `(${name} ~ ${leaf(scope, 'integer')}) * ${random.word('31 16777619 0x100000001b3 0x2545F4914F6CDD1D')}`,
    `${name} ~ (${name} ${random.word('<< >>')} ${random.between(1, 40)})`,
    `(${name} << 5) | (${name} >> ${random.word('27 59')})`,
  ]);
  return `${name} = (${mixed})${random.pick(['', '', ' & 0xFFFFFFFF', ' % 4294967296', ' >> 11'])}`;
}

function listEdit(scope: Scope, list: List): string {
  const { random } = scope;
  const { name, kind, canResize } = list;
  const value = () => (random.oneIn(3) ? drifting(scope, kind, kind) : expression(scope, kind));
  const place = () => `${leaf(scope, 'integer')} % #${name} + 1`;
  const pop = () => random.pick([`print(table.remove(${name}))`, `print(table.remove(${name}, ${place()}))`]);
  const key = () => `(${late(callback(scope))} and ${literal(scope, 'number')} or 1)`;
  return random.choose(
    [5, () => `${element(scope, list)} = ${value()}`],
    [canResize && 2, () => `${name}[#${name} + 1] = ${value()}`],
    [canResize && 2, () => `table.insert(${name}, ${random.oneIn(2) ? `${place()}, ` : ''}${value()})`],
    [canResize && 2, () => `if #${name} > 1 then ${pop()} end`],
    [2, () => `print(pcall(function() return ${name}[${key()}] end))`],
    [1, () => `print(#${name}, table.unpack(${name}, 1, math.min(#${name}, 6)))`],
  );
}

function branches(scope: Scope): string {
  const { random } = scope;
  const arms = random.several(1, 2, () => `${condition(scope)} then\n${block(inner(scope), 2)}\n`);
  return `if ${arms.join('elseif ')}${random.oneIn(2) ? `else\n${block(inner(scope), 2)}\n` : ''}end`;
}

function failure(scope: Scope): string {
  const { random } = scope;
  const thrown = () => random.pick(['"boom"', '"boom", 2', '"boom", 0', '{}', 'nil', 'true']);
  return random.oneIn(2) ? `print(${risky(scope)})` : `if ${late(scope)} then error(${thrown()}) end`;
}

export function protectedBlock(scope: Scope, contents: (scope: Scope) => string = block): string {
  const { random } = scope;
  const body = callback(scope, 1, { isProtected: true, hasVarargs: true });
  const text = `function(...)\n${contents(body)}\nreturn ${values(body, 0).join(', ')}\nend`;
  const args = ['', ...values(scope, 0)].join(', ');
  return random.oneIn(4)
    ? `print(xpcall(${text}, function(e) print("handler", e) return e end${args}))`
    : `print(pcall(${text}${args}))`;
}

/** A deferred block may run at any exit, so it is given no way to leave. */
function cleanup(scope: Scope): string {
  const outer = inner(scope);
  const action = block(callback(scope), 2);
  const head = scope.random.oneIn(2)
    ? `defer\nprint("deferred");\n${action}\nend`
    : `local _ <close> = setmetatable({}, {__close = function(_, e)\nprint("closed", e)\n${action}\nend})`;
  return `do\n${head}\n${block(outer)}\nend`;
}
