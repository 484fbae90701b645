/** A whole program from a seed. */
import { CALL_SCENARIOS } from './call-scenarios.ts';
import { declareFunction, declareList, declareVariable } from './declarations.ts';
import { values } from './expressions.ts';
import { hotLoop, loop } from './loops.ts';
import { OBJECT_SCENARIOS } from './object-scenarios.ts';
import { indent } from './outline.ts';
import { Random } from './random.ts';
import { callback, inner, type Dialect, type Scope } from './scope.ts';
import { block, protectedBlock } from './statements.ts';
import { TYPED_SCENARIOS } from './typed-scenarios.ts';

export interface RandomProgram {
  readonly seed: number;
  readonly dialect: Dialect;
  readonly text: string;
}

const DIALECTS: readonly Dialect[] = ['ravi', 'lua', 'ravi', 'lua', 'ravi', 'lua', 'ravi', 'small'];

/** Most programs are for low thresholds. A few loop long enough for the default ones. */
const SHORT_RUN = 16;
const LONG_RUN = 1500;
const LONG_RUN_RARITY = 60;

export function generate(seed: number): RandomProgram {
  const random = new Random(seed);
  const dialect = DIALECTS[seed % DIALECTS.length];
  const isLong = random.oneIn(LONG_RUN_RARITY);
  let names = 0;
  const scope: Scope = {
    random,
    dialect,
    newName: (prefix) => `${prefix}${++names}`,
    variables: [],
    lists: [],
    functions: [],
    depth: 0,
    repeats: 1,
    maxRepeats: isLong ? LONG_RUN : SHORT_RUN,
    work: { cost: 0 },
    exits: [],
    isPure: false,
    hasVarargs: false,
    canYield: false,
    isProtected: false,
  };
  const parts = [
    declareVariable(scope, 'integer'),
    declareVariable(scope, random.oneIn(2) ? 'float' : 'number'),
    ...random.several(0, 2, () => declareVariable(scope)),
    ...random.several(0, 1, () => declareList(scope)),
    ...random.several(0, 2, () => declareFunction(scope, (body) => block(body, 3))),
    ...random.several(1, isLong ? 1 : 2, () => section(scope)),
    `print(${scope.variables.map(({ name }) => name).join(', ')})`,
    ...scope.lists.map(({ name }) => `print(#${name}, table.unpack(${name}, 1, math.min(#${name}, 20)))`),
  ];
  return { seed, dialect, text: indent(parts.join('\n')) };
}

/** A loop in the main chunk is entered halfway, and one in a function is also compiled with it. */
function section(scope: Scope): string {
  return scope.random.choose(
    [3, () => `do\n${freeLoop(inner(scope))}\nend`],
    [1, () => `do\n${scenario(inner(scope))}\nend`],
    [4, () => protectedBlock(scope, (body) => scenario({ ...body, isProtected: false }))],
    [2, () => calledRepeatedly(scope)],
    [2, () => coroutine(scope)],
  );
}

/** Locals that no function captures can stay in registers. */
function freeLoop(scope: Scope): string {
  const locals = scope.random.several(1, 3, () => declareVariable(scope));
  const names = scope.variables.slice(-locals.length).map(({ name }) => name);
  return `${locals.join('\n')}\n${loop(scope, (body) => block(body, 6))}\nprint(${names.join(', ')})`;
}

function scenario(scope: Scope): string {
  const typed = scope.dialect === 'ravi' ? TYPED_SCENARIOS : [];
  return scope.random.pick([freeLoop, ...OBJECT_SCENARIOS, ...CALL_SCENARIOS, ...typed])(scope);
}

function calledRepeatedly(scope: Scope): string {
  const name = scope.newName('work');
  const body = callback(scope, 1, { maxRepeats: Math.ceil(scope.maxRepeats / 2) });
  return `local function ${name}()
      ${scope.random.oneIn(2) ? freeLoop(body) : scenario(body)}
    end
    for _ = 1, 4 do print(pcall(${name})) end`;
}

function coroutine(scope: Scope): string {
  const name = scope.newName('co');
  const body = callback(scope, 1, { canYield: true, hasVarargs: true });
  const [create, resume] = scope.random.oneIn(2) ? ['create', 'coroutine.resume'] : ['wrap', 'pcall'];
  return `local ${name} = coroutine.${create}(function(...)
      ${scope.random.oneIn(2) ? freeLoop(body) : scenario(body)}
      return ${values(body, 0).join(', ')}
    end)
    ${hotLoop(scope, (inside) => `print(${resume}(${[name, ...values(inside, 0)].join(', ')}))\n${block(inside, 1)}`)}`;
}
