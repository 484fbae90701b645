/** Cells, upvalues and closures. */
import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { localAt, type UpvalueInfo } from '../../../runtime/bytecode/prototype.ts';
import { Cell, Closure } from '../../../runtime/values/functions.ts';
import { Assumption } from '../../../runtime/values/watch.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import { Cost } from '../../../runtime/vm/heap.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import { Slot } from '../activation.ts';
import type { Emitter } from '../emitter.ts';
import { tagged, type Known } from '../known.ts';
import { contains, isWrittenIn } from '../loop-structure.ts';
import { box } from '../representation.ts';
import { declaredKinds } from './checks.ts';

export function emitNewCell(emitter: Emitter, { a, b, c }: Instruction): void {
  const value = emitter.operand(b);
  const cell = tagged(emitter.define(`new ${emitter.support('Cell')}(${box(emitter, value)})`), Kind.Other);
  emitter.set(a, c === 1 ? { ...cell, items: [value] } : cell);
}

export function readCell(emitter: Emitter, register: number): Known {
  const { prototype, pc } = emitter.activation;
  const { code, items } = emitter.register(register);
  return (
    items?.[0] ??
    tagged(emitter.define(`${code}.value`), declaredKinds(localAt(prototype, register, pc)?.type ?? null))
  );
}

export function writeCell(emitter: Emitter, cell: Known, value: Known): void {
  emitter.line(`${cell.code}.value = ${box(emitter, value)};`);
  // A local function gets its cell before its value.
  if (cell.items !== undefined) emitter.refine(cell, { ...cell, items: [value] });
}

export function upvalueCell(emitter: Emitter, index: number): Known {
  const { routine } = emitter;
  const closure = emitter.register(Slot.Closure);
  if (closure.constant instanceof Closure) {
    emitter.assume(emitter.vm.upvaluesStay);
    return emitter.constant(closure.constant.cells[index]);
  }
  const shared = routine.sharedCells.at(index) ?? null;
  if (shared === null) return tagged(emitter.define(`${closure.code}.cells[${index}]`), Kind.Other);
  emitter.assume(routine.cellsStayShared);
  return emitter.constant(shared);
}

export function readUpvalue(emitter: Emitter, index: number): Known {
  const { isConstant, type } = emitter.activation.prototype.upvalues[index];
  const { constant: cell, code } = upvalueCell(emitter, index);
  const { constantCells } = emitter.vm;
  if (!isConstant || !(cell instanceof Cell) || constantCells.get(cell) === null) {
    return tagged(emitter.define(`${code}.value`), declaredKinds(type));
  }
  const assumption = constantCells.get(cell) ?? new Assumption('a variable was set by a debugger');
  constantCells.set(cell, assumption);
  emitter.assume(assumption);
  return emitter.constant(cell.value);
}

export function emitClosure(emitter: Emitter, { a, b }: Instruction): void {
  const child = emitter.routine.child(b);
  const { upvalues } = child.prototype;
  const cells = upvalues.map(({ isRegister, index }) =>
    isRegister ? emitter.register(index) : upvalueCell(emitter, index),
  );
  const parts = `${emitter.unit.name(child)}, [${cells.map((cell) => cell.code).join(', ')}]`;
  if (!upvalues.some((upvalue) => isFresh(emitter, upvalue)) || !keepsSharedCells(child, cells)) {
    emitter.allocations++;
    return emitter.set(a, emitter.attempt(`${emitter.support('newClosure')}(${parts})`, Kind.Other));
  }
  emitter.charge(Cost.Closure + Cost.Slot * cells.length);
  emitter.set(a, tagged(emitter.define(`new ${emitter.support('Closure')}(${parts})`), Kind.Other));
}

/** The cell is new each time the instruction runs, so no earlier closure can serve again. */
function isFresh({ activation }: Emitter, { isRegister, index }: UpvalueInfo): boolean {
  const { loops, pc } = activation;
  return (
    isRegister &&
    [...loops.values()].every(
      (loop) => !contains(loop, pc) || (loop.entries.length === 0 && isWrittenIn(loop, index)),
    )
  );
}

function keepsSharedCells({ sharedCells }: Routine, cells: readonly Known[]): boolean {
  return cells.every(
    (cell, index) => sharedCells[index] === null || (cell.isConstant && sharedCells[index] === cell.constant),
  );
}
