/** Routines that have never run, with guessed feedback. They offer nothing to assume, so their code suits any run. */
import { decode, INSTRUCTIONS, Op } from '../../runtime/bytecode/opcodes.ts';
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { Native } from '../../runtime/values/functions.ts';
import { Table } from '../../runtime/values/table.ts';
import { Routine } from '../../runtime/vm/routine.ts';
import { CallSite, type CallTarget } from '../../runtime/vm/sites.ts';
import { Guess, guessedFeedback } from './guesses.ts';

/** Callees this many calls away get no callees of their own, which bounds the work. */
const MAX_DISTANCE = 3;

export function standInFor(
  routine: Routine,
  guess: Guess,
  made = new Map<Prototype, Routine>(),
  distance = 0,
): Routine {
  const { vm, prototype, parent } = routine;
  const known = made.get(prototype);
  if (known !== undefined) return known;
  const standIn = new Routine(vm, prototype, parent);
  made.set(prototype, standIn);
  standIn.prepare();
  standIn.sites.forEach((site, pc) => {
    standIn.seen[pc] = guessedFeedback(prototype, pc, guess);
    if (!(site instanceof CallSite) || guess === Guess.Nothing || distance > MAX_DISTANCE) return;
    const target = likelyCallee(routine, pc);
    if (target !== undefined)
      site.record(target instanceof Native ? target : standInFor(target, guess, made, distance + 1));
  });
  return standIn;
}

/** By its name: a local function of an enclosing function, or one of `math`. */
function likelyCallee(routine: Routine, pc: number): CallTarget | undefined {
  const { code, constants, upvalues } = routine.prototype;
  const call = decode(code, pc);
  if (call.op === Op.IteratorNext) return undefined;
  for (let at = pc - 1; at >= 0; at--) {
    const { op, a, b, c } = decode(code, at);
    if (a !== call.a || INSTRUCTIONS[op][1][0] !== 'w') continue;
    if (op === Op.GetUpvalue && upvalues[b].isConstant) {
      return localFunction(routine.parent, upvalues[b].name) ?? mathFunction(routine, upvalues[b].name);
    }
    const table = op === Op.GetField ? decode(code, at - 1) : undefined;
    const isOfMath = table?.op === Op.GetGlobal && constants[table.c] === 'math';
    return isOfMath ? mathFunction(routine, constants[c] as string) : undefined;
  }
  return undefined;
}

function localFunction(scope: Routine | null, name: string): Routine | undefined {
  if (scope === null) return undefined;
  const { code, locals } = scope.prototype;
  const local = locals.find((each) => each.name === name);
  if (local === undefined) return localFunction(scope.parent, name);
  // `local function` stores its closure in a cell before the scope starts; `local f = function` makes the cell later.
  const made = [1, 2].map((back) => decode(code, local.startPc - back));
  const closure = made[0].op === Op.SetCell ? made[1] : made[0];
  return closure.op === Op.Closure ? scope.child(closure.b) : undefined;
}

function mathFunction({ vm }: Routine, name: string): Native | undefined {
  const library = vm.loaded.getField('math');
  const found = library instanceof Table ? library.getField(name) : undefined;
  return found instanceof Native ? found : undefined;
}
