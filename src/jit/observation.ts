/** The code that serves coverage, the profilers and the debugger. An engine without them gets none of it. */
import { isBackJump, Op, type Instruction } from '../../runtime/bytecode/opcodes.ts';
import {
  countedInstructions,
  isInFile,
  type ExecutionCounts,
  type Tally,
} from '../../runtime/tools/execution-counts.ts';
import type { CodePoint, Places } from '../../runtime/tools/places.ts';
import type { Observers } from '../../runtime/vm/observers.ts';
import type { Activation } from './activation.ts';
import type { Emitter } from './emitter.ts';
import { Reason } from './exits.ts';
import { contains } from './loop-structure.ts';

/** False if the instruction is left to the interpreter. */
export function observeInstruction(
  emitter: Emitter,
  observers: Observers,
  instruction: Instruction,
): boolean {
  const { counts, mirror, ledger, traps } = observers;
  const { activation, routine } = emitter;
  const { pc, prototype } = activation;
  if (traps !== null) {
    emitter.assume(traps.stay(routine));
    if (traps.isSetAt(routine, pc)) emitter.leave(Reason.Trap);
    if (emitter.state === null) return false;
  }
  const isCounted = counts !== null && isInFile(prototype) && countedInstructions(prototype)[pc] === 1;
  if (isCounted && !isHandedBack(emitter, instruction)) count(emitter, counts);
  const places = (mirror ?? ledger)?.places;
  if (places !== undefined && !isFree(instruction.op))
    showPlace(emitter, observers, placeIn(places, activation));
  return true;
}

/** A line of code that nothing jumps to or from. */
const STRAIGHT_LINE = /^v\d+ \|?= [^;]*;$/;

function count(emitter: Emitter, counts: ExecutionCounts): void {
  const { activation, lines, routine, unit } = emitter;
  const increment = ({ page, index }: Tally): string => `${unit.name(page)}[${index}]++;`;
  if (
    emitter.tally === null ||
    lines.findLast((line) => !STRAIGHT_LINE.test(line)) !== increment(emitter.tally)
  ) {
    emitter.tally = counts.newTally();
    emitter.line(increment(emitter.tally));
  }
  activation.counters = counts.of(routine);
  emitter.tally.instructions.push({ counters: activation.counters, pc: activation.pc });
}

/** A compiled loop leaves these to the interpreter, which counts them. */
function isHandedBack({ activation, loopEntry }: Emitter, { op, c }: Instruction): boolean {
  if (loopEntry === null || activation.caller !== null) return false;
  return op === Op.Return || op === Op.TailCall || (isBackJump(op) && !contains(loopEntry, c));
}

/** These take next to no time, so they stay with the line before. */
function isFree(op: Op): boolean {
  return op === Op.Move || op === Op.LoadNil || op === Op.Jump || op === Op.Return || isBackJump(op);
}

function placeIn(places: Places, innermost: Activation): number {
  const points: CodePoint[] = [];
  for (let each: Activation | null = innermost; each !== null; each = each.caller) points.unshift(each);
  return places.compiled(points);
}

function showPlace(emitter: Emitter, { mirror, ledger }: Observers, place: number): void {
  if (emitter.shownPlace === place) return;
  const { lines, unit } = emitter;
  emitter.shownPlace = place;
  // No code came of the line before.
  if (/^(stack\[cell\] = \d+;|ledger\.moveTo\(\d+\);)+$/.test(lines.at(-1) ?? ''))
    lines[lines.length - 1] = '';
  emitter.line(
    (mirror === null ? '' : `${unit.name(mirror.cells, 'stack')}[cell] = ${place};`) +
      (ledger === null ? '' : `${unit.name(ledger, 'ledger')}.moveTo(${place});`),
  );
}

const SHOWING = /stack\[cell\] = \d+;/g;

/** A loop that stays on one line of Lua need not say so each time round. Gives the code to put before it. */
export function hoistPlace({ lines, vm }: Emitter, firstLine: number): string {
  if (!vm.observers?.mirror) return '';
  const body = lines.slice(firstLine);
  const stores = [...new Set(body.join('\n').match(SHOWING))];
  if (stores.length !== 1) return '';
  body.forEach((line, index) => (lines[firstLine + index] = line.replace(SHOWING, '')));
  return stores[0];
}

/** A function takes a cell of the mirror. A loop has that of the frame which it took over. */
export function enterMirror({ vm, unit, loopEntry, routine }: Emitter): string {
  const mirror = vm.observers?.mirror ?? null;
  if (mirror === null) return '';
  const stack = unit.name(mirror.cells, 'stack');
  if (loopEntry !== null) return `const cell = ${stack}[0];`;
  const place = mirror.places.compiled([{ routine, pc: 0 }]);
  return `const cell = ${stack}[0] + 1 | 0; ${stack}[cell] = ${place}; ${stack}[0] = cell;`;
}

/** A function puts the ledger's place back when it returns. */
export function enterLedger({ vm, unit, loopEntry }: Emitter): string {
  const ledger = vm.observers?.ledger ?? null;
  return ledger === null || loopEntry !== null
    ? ''
    : `const callerPlace = ${unit.name(ledger, 'ledger')}.place;`;
}

/** Leaves the compiled code, other than by an exit. */
export function emitReturnStatement(emitter: Emitter, value: string): void {
  const observers = emitter.loopEntry === null ? emitter.vm.observers : null;
  const leaving =
    (observers?.mirror ? 'stack[0] = cell - 1 | 0; ' : '') +
    (observers?.ledger ? 'ledger.moveTo(callerPlace); ' : '');
  emitter.line(`${leaving}return ${value};`);
  emitter.state = null;
}
