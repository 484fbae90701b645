/** Every form of loop. Each has a count of its own, which ends it whatever its body does. */
import { expression, leaf } from './expressions.ts';
import { drifting } from './hazards.ts';
import { floatLiteral, integerLiteral } from './literals.ts';
import { inner, knowing, type Kind, type Scope } from './scope.ts';

type Body = (scope: Scope) => string;

function loopScope(scope: Scope): [body: Scope, counter: string, count: number] {
  const { random } = scope;
  const room = Math.max(2, Math.floor(scope.maxRepeats / scope.repeats));
  const count =
    scope.repeats === 1 ? random.between(Math.ceil(room / 3), room) : random.between(2, Math.min(room, 8));
  const counter = scope.newName('i');
  const body = inner(scope, { repeats: scope.repeats * count, loop: { counter, count } });
  return [knowing(body, { [counter]: 'integer' }), counter, count];
}

/** The plainest loop, which nothing leaves early. */
export function hotLoop(scope: Scope, body: Body): string {
  const [inside, counter, count] = loopScope({ ...scope, exits: [] });
  return `for ${counter} = 1, ${count} do\n${body(inside)}\nend`;
}

export function loop(scope: Scope, body: Body): string {
  const { random } = scope;
  const [counted, counter, count] = loopScope(scope);
  const label = scope.newName('continue');
  const hasLabel = random.oneIn(3);
  const exits = [...scope.exits, () => 'break', ...(hasLabel ? [() => `goto ${label}`] : [])];
  const inside = { ...counted, exits };
  const run = (place: Scope) => (hasLabel ? `do\n${body(place)}\nend\n::${label}::` : body(place));
  const start = `local ${counter} = 0;`;
  const step = `${counter} = ${counter} + 1;`;
  const guard = `${step}\nif ${counter} > ${count} then break end;`;
  return random.choose(
    [5, () => `for ${counter} = 1, ${count} do\n${run(inside)}\nend`],
    [2, () => `${start}\nwhile ${counter} < ${count} do\n${step}\n${run(inside)}\nend`],
    [
      1,
      () =>
        `${start}\nwhile ${random.oneIn(2) || expression(scope, 'boolean')} do\n${guard}\n${run(inside)}\nend`,
    ],
    [
      2,
      () => `${start}\nrepeat\nlocal done = ${counter} >= ${count - 1};\n${step}\n${run(inside)}\nuntil done`,
    ],
    [
      6,
      () => {
        const [range, kind] = numericRange(scope, count);
        const name = scope.newName('k');
        inside.variables.push({ name, kind, isWritable: random.oneIn(3) });
        return `${start}\nfor ${name} = ${range} do\n${guard}\nprint(${name})\n${run(inside)}\nend`;
      },
    ],
    [
      scope.lists.length > 0 && 3,
      () => {
        const list = random.pick(scope.lists);
        const [key, value] = [scope.newName('k'), scope.newName('v')];
        const place = knowing(inside, { [key]: 'integer', [value]: list.kind });
        return `${start}\nfor ${key}, ${value} in ipairs(${list.name}) do\n${guard}\n${run(place)}\nend`;
      },
    ],
    [2, () => `${start}\n${gotoLoop(counted, `${counter} < ${count}`, step, body)}`],
  );
}

function numericRange(scope: Scope, count: number): [range: string, kind: Kind] {
  const { random } = scope;
  const edge = integerLiteral(scope);
  const step = random.word('1 2 3 -1 -2 -7');
  const span = `${step} * ${count >> 1}`;
  return random.choose<[string, Kind]>(
    [3, () => [`${edge} - ${span}, ${edge} + ${span}, ${step}`, 'integer']],
    [2, () => [`${edge} - ${count >> 1}, ${edge} + ${random.word('0 0.5 3')}`, 'integer']],
    [1, () => [`${count}, 1, -1`, 'integer']],
    [2, () => [`${leaf(scope, 'integer')}, ${leaf(scope, 'number')}`, 'integer']],
    [1, () => [`${leaf(scope, 'integer')}, ${leaf(scope, 'number')}, ${leaf(scope, 'integer')}`, 'integer']],
    [1, () => [`${edge}, ${random.word('math.huge -math.huge')}, ${step}`, 'integer']],
    [2, () => [`${floatLiteral(scope)}, ${count}, ${random.word('1 0.5 0.1 -0.25')}`, 'float']],
    [2, () => [random.several(2, 3, () => leaf(scope, 'number')).join(', '), 'number']],
    [1, () => [`${drifting(scope, 'integer', 'float')}, ${count}`, 'number']],
  );
}

/** A backward jump, a loop that is entered in the middle, or two loops that overlap. */
function gotoLoop(scope: Scope, goesOn: string, step: string, body: Body): string {
  const [top, middle] = [scope.newName('top'), scope.newName('middle')];
  const part = () => `do\n${body(inner(scope))}\nend`;
  const head = () => `::${top}::\n${part()}\n::${middle}::\n${step}`;
  const back = `if ${goesOn} then goto ${top} end`;
  const test = () => expression(scope, 'boolean', 1);
  const text = scope.random.choose(
    [1, () => `::${top}::\n${step}\n${part()}\n${back}`],
    [1, () => `if ${test()} then goto ${middle} end\n${head()}\n${back}`],
    [
      1,
      () =>
        `${head()}\nif ${goesOn} and ${test()} then goto ${top} end\n${part()}\nif ${goesOn} then goto ${middle} end`,
    ],
  );
  return `do\n${text}\nend`;
}
