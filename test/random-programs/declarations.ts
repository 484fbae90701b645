/** Statements that add a name to the scope. */
import { call, expression, values } from './expressions.ts';
import { affordableFunctions, inner, readOnly, recent, someKind } from './scope.ts';
import type { Callable, Kind, Scope } from './scope.ts';

const TYPE_NAMES: Partial<Record<Kind, string>> = {
  integer: 'integer',
  float: 'number',
  string: 'string',
  boolean: 'boolean',
};

function annotation({ dialect, random }: Scope, kind: Kind): string {
  return dialect === 'ravi' && kind in TYPE_NAMES && random.oneIn(2) ? `: ${TYPE_NAMES[kind]}` : '';
}

export function declareVariable(scope: Scope, kind = someKind(scope)): string {
  const { random } = scope;
  const value = expression(scope, kind);
  const declare = (name: string, text: string, isWritable = true) => {
    scope.variables.push({ name, kind, isWritable });
    return text;
  };
  const name = scope.newName('v');
  return random.choose(
    [8, () => declare(name, `local ${name}${annotation(scope, kind)} = ${value}`)],
    [scope.dialect === 'ravi' && 1, () => declare(name, `local ${name} <const> = ${value}`, false)],
    [!scope.isPure && 1, () => declare(name.toUpperCase(), `${name.toUpperCase()} = ${value}`)],
    [2, () => declare(`${name}.x`, `local ${name} = {${random.pick(['', 'y = 1, '])}x = ${value}}`)],
  );
}

export function declareList(scope: Scope): string {
  const { random } = scope;
  const name = scope.newName('list');
  const kind = random.word('integer integer float number string') as Kind;
  const item = () => expression(scope, kind, 1);
  const items = `{${random.several(1, 5, item).join(', ')}}`;
  const isArray = scope.dialect === 'ravi' && (kind === 'integer' || kind === 'float');
  const type = `${TYPE_NAMES[kind]}[]`;
  const fixed = () => `table.${kind === 'integer' ? 'int' : 'num'}array(${random.between(3, 9)}, ${item()})`;
  const typed = random.oneIn(4) ? name : `${name}: ${type}`;
  const [text, canResize] = random.choose<[string, boolean]>(
    [2, () => [`local ${name} = ${items}`, true]],
    [isArray && 3, () => [`local ${typed} = @${type} ${items}`, true]],
    [isArray && 2, () => [`local ${typed} = ${fixed()}`, false]],
    [isArray && 1, () => [`local ${name}: table<integer, ${TYPE_NAMES[kind]}> = ${items}`, true]],
    [
      isArray && 2,
      () => {
        const whole = scope.newName('whole');
        const text = `local ${whole} = ${fixed()}\nlocal ${typed} = table.slice(${whole}, 2, 2)`;
        scope.lists.push({ name: whole, kind, isWritable: true, canResize: false });
        return [text, false];
      },
    ],
  );
  scope.lists.push({ name, kind, isWritable: true, canResize });
  return text;
}

/** The function sees only those declared before it, so it cannot recurse. */
export function declareFunction(scope: Scope, block: (scope: Scope) => string): string {
  const { random } = scope;
  const name = scope.newName('f');
  const isPure = scope.isPure || random.oneIn(2);
  const isVararg = random.oneIn(4);
  const parameters = random.several(0, 3, () => someKind(scope));
  const results = random.several(random.oneIn(8) ? 0 : 1, random.oneIn(2) ? 1 : 3, () => someKind(scope));
  const body: Scope = inner(scope, {
    ...(isPure && { variables: scope.variables.map(readOnly), lists: scope.lists.map(readOnly) }),
    functions: scope.functions.filter((callable) => callable.isPure || !isPure),
    repeats: 1,
    maxRepeats: 4,
    work: { cost: 1 },
    exits: [],
    isPure,
    hasVarargs: isVararg,
    canYield: false,
    isProtected: false,
  });
  const declared = parameters.map((kind) => {
    const parameter = scope.newName('p');
    body.variables.push({ name: parameter, kind, isWritable: true });
    return parameter + annotation(scope, kind);
  });
  const isAnnotated = annotation(scope, 'integer') !== '' && results.length > 0;
  const resultTypes = isAnnotated ? `: ${results.map((kind) => TYPE_NAMES[kind] ?? 'any').join(', ')}` : '';
  const signature = `(${[...declared, ...(isVararg ? ['...'] : [])].join(', ')})${resultTypes}`;
  const atEntry = inner(body);
  const exits = [() => returnStatement(atEntry, results, isAnnotated)];
  const statements = random.oneIn(3) ? '' : block({ ...body, exits });
  const text = `${signature}\n${statements}\n${returnStatement(body, results, isAnnotated)}\nend`;
  const [callee, head] = random.choose(
    [4, () => [name, `local function ${name}`]],
    [!scope.isPure && 1, () => [name.toUpperCase(), `function ${name.toUpperCase()}`]],
    [1, () => [`${name}:run`, `local ${name} = {}\nfunction ${name}:run`]],
  );
  scope.functions.push({ name: callee, parameters, isVararg, results, isPure, cost: body.work.cost });
  return head + text;
}

function returnStatement(scope: Scope, results: readonly Kind[], isExact: boolean): string {
  const isAlike = (other: Callable) => results.every((kind, index) => other.results[index] === kind);
  const alike = isExact ? [] : affordableFunctions(scope).filter(isAlike);
  if (alike.length > 0 && scope.random.oneIn(2)) return `return ${call(scope, recent(scope, alike))}`;
  const items = results.map((kind) => expression(scope, kind));
  if (!isExact && scope.random.oneIn(4)) items.push(...values(scope, 0));
  return `return ${items.join(', ')}`;
}

/** Takes fewer or more results than the call gives. */
export function declareResults(scope: Scope, callable: Callable): string {
  const text = call(scope, callable);
  const names = scope.random.several(1, 4, (index) => {
    const [name, kind] = [scope.newName('r'), callable.results[index] ?? 'any'];
    scope.variables.push({ name, kind, isWritable: true });
    return name + annotation(scope, kind);
  });
  return `local ${names.join(', ')} = ${text}`;
}
