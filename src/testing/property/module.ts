/** The Lua module `ravic.property.core`. Its searches and choices are userdata, which only the kit's code holds. */
import { checkDouble, checkIndex, checkInteger } from '../../../runtime/lib/arguments.ts';
import { addFunctions, type Bodies } from '../../../runtime/lib/library.ts';
import { Closure } from '../../../runtime/values/functions.ts';
import { float, integer } from '../../../runtime/values/numbers.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { Userdata } from '../../../runtime/values/userdata.ts';
import { isTruthy, NO_VALUES, type Value } from '../../../runtime/values/value.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import type { Session } from '../kit.ts';
import type { Choices } from './choices.ts';
import { drawFloat, drawInteger } from './numbers.ts';
import { Search } from './search.ts';
import type { Verdict } from './shrink.ts';

/** How far beyond its least length a list may go, from the first run to the last. */
const FIRST_SPREAD = 4;
const LAST_SPREAD = 40;
/** Each level of nesting divides that by this, so that lists of lists stay small. */
const NESTED_SPREAD_DIVISOR = 3;

function choicesOf([self]: Value[]): Choices {
  return (self as Userdata<Choices>).payload;
}

function wishForLength(choices: Choices, least: number, most: number, nesting: number): number {
  // Now and then a bound is tried, however far off.
  if (most < Infinity && nesting === 0 && choices.chance(0.03)) return most;
  const spread = (FIRST_SPREAD + choices.size * LAST_SPREAD) / NESTED_SPREAD_DIVISOR ** nesting;
  return least + choices.below(Math.min(Math.ceil(spread), most - least) + 1);
}

const CHOICES: Bodies = {
  integer: (_, args) =>
    integer(drawInteger(choicesOf(args), BigInt(checkInteger(args, 2)), BigInt(checkInteger(args, 3)))),
  float: (_, args) =>
    float(drawFloat(choicesOf(args), checkDouble(args, 2), checkDouble(args, 3), isTruthy(args[3]))),
  // index(count, likely) is from 1 to `count`, and mostly no more than `likely`.
  index: (_, args) => {
    const choices = choicesOf(args);
    const count = checkIndex(args, 2);
    const wish = choices.below(args.length > 2 && choices.chance(0.8) ? checkIndex(args, 3) : count);
    return Number(choices.draw(BigInt(wish), BigInt(count - 1))) + 1;
  },
  // length(least, most, nesting) is only a wish, to pass to `more`.
  length: (_, args) =>
    wishForLength(choicesOf(args), checkIndex(args, 2), checkDouble(args, 3), checkIndex(args, 4)),
  // more(wish, may, must) tells whether a list goes on. A flag for each element lets any of them be cut out.
  more: (_, args) => {
    const [, wish, may, must] = args.map((flag) => BigInt(isTruthy(flag)));
    return choicesOf(args).draw(wish, may, must) === 1n;
  },
  position: (_, args) => choicesOf(args).values.length,
  end_span: (_, args) => void choicesOf(args).endSpan(checkIndex(args, 2)),
  // reject(position) tells whether to draw again. A script would only give the same.
  reject: (_, args) => {
    const choices = choicesOf(args);
    choices.rewind(checkIndex(args, 2));
    return choices.script === undefined;
  },
};

function tableOf(vm: Vm, bodies: Bodies): Table {
  const table = vm.heap.newTable();
  addFunctions(table, 'property.', bodies);
  return table;
}

function newSearch(vm: Vm, search: Search, metatable: Table): Table {
  const cases = search.cases();
  return tableOf(vm, {
    // next(verdict on the last case) gives the choices for another, or nil.
    next: (_, [verdict]) => {
      const step = cases.next(verdict as Verdict);
      return step.done ? undefined : new Userdata(step.value, metatable);
    },
    // Gives fresh choices that repeat these.
    replay: (_, args) => new Userdata(search.replay(choicesOf(args).values), metatable),
    counts: () => [search.passes, search.discards],
    // Gives the choices of the simplest failing case, the steps to it, and whether there may be a simpler one.
    simplest: () => {
      const { shrinker } = search;
      if (shrinker === undefined) return NO_VALUES;
      return [
        new Userdata(search.replay(shrinker.best.values), metatable),
        shrinker.steps,
        search.isCutShort,
      ];
    },
  });
}

/** A list of `{ name, type }`, where the type is as written, or nil. */
function parametersOf({ heap }: Vm, callee: Value): Table {
  const prototype = callee instanceof Closure ? callee.routine.prototype : undefined;
  const parameters = prototype?.locals.slice(0, prototype.parameterCount) ?? [];
  return heap.newSequence(
    parameters.map(({ name, type }) => heap.newSequence(type ? [name, type.name] : [name])),
  );
}

export function openPropertyCore(vm: Vm, session: Session): Table {
  const metatable = tableOf(vm, CHOICES);
  metatable.setField('__index', metatable);
  return tableOf(vm, {
    search: (vm, args) =>
      newSearch(vm, new Search(session.seed, session.testName, checkIndex(args, 1)), metatable),
    parameters: (vm, [callee]) => parametersOf(vm, callee),
    // To the test's output, whatever it has done to `print` and `io`.
    write: ({ host }, [text]) => void host.stdout?.write(String(text)),
  });
}
