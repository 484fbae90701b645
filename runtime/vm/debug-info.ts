/** Names and positions for messages, worked out from the bytecode when they are needed. */
import { decode, INSTRUCTIONS, isJump, Op, untyped, type Instruction } from '../bytecode/opcodes.ts';
import { localAt, shortSource, type Prototype } from '../bytecode/prototype.ts';
import { Table } from '../values/table.ts';
import { entries } from '../values/traversal.ts';
import type { LuaFunction } from '../values/value.ts';
import { Culprit } from './errors.ts';
import { LuaFrame, Role, type Frame } from './frames.ts';
import { Event, EVENT_NAMES, eventOf } from './metamethods.ts';
import type { Vm } from './vm.ts';

/** `kind` is a `namewhat` of `debug.getinfo`. */
export interface Origin {
  readonly kind: string;
  readonly name: string;
}

export function currentLine(frame: Frame): number {
  return frame instanceof LuaFrame ? (frame.closure.routine.prototype.lines[frame.pc] ?? -1) : -1;
}

/** `file:line: `, or nothing for a built-in. */
export function positionOf(frame: Frame | null): string {
  if (!(frame instanceof LuaFrame)) return '';
  return `${shortSource(frame.closure.routine.prototype.source)}:${currentLine(frame)}: `;
}

export function functionOf(frame: Frame): LuaFunction | undefined {
  return frame instanceof LuaFrame ? frame.closure : (frame.native ?? undefined);
}

/** Such as ` (local 'x')`, or nothing. */
export function describeOperand(frame: Frame, culprit: Culprit): string {
  if (!(frame instanceof LuaFrame) || culprit === Culprit.Unnamed) return '';
  const { prototype } = frame.closure.routine;
  const origin = originOfOperand(prototype, frame.pc, culprit);
  if (origin === undefined) return '';
  const hint = isEmbeddedC(decode(prototype.code, frame.pc), origin) ? EMBEDDED_C_HINT : '';
  return ` (${origin.kind} '${origin.name}')${hint}`;
}

const EMBEDDED_C_HINT = "; ravic does not support Ravi's embedded C";

/** `C__decl [[ ... ]]` is valid Lua, so only the failed call shows that Ravi's keyword was meant. */
function isEmbeddedC({ op }: Instruction, { kind, name }: Origin): boolean {
  return (op === Op.Call || op === Op.TailCall) && kind === 'global' && /^C__(decl|unsafe|new)$/.test(name);
}

function originOfOperand(prototype: Prototype, pc: number, culprit: Culprit): Origin | undefined {
  const { op, a, b, c } = decode(prototype.code, pc);
  switch (untyped(op)) {
    case Op.GetGlobal:
      return upvalueOrigin(prototype, b);
    case Op.SetGlobal:
      return upvalueOrigin(prototype, a);
    case Op.SetField:
    case Op.SetIndex:
    case Op.Call:
    case Op.TailCall:
      return originOf(prototype, pc, a);
    default: {
      if (INSTRUCTIONS[op][1][0] !== 'w' || !/[rv]/.test(INSTRUCTIONS[op][1][1])) return undefined;
      const operand = culprit === Culprit.Second && INSTRUCTIONS[op][1][2] === 'v' ? c : b;
      if (op === Op.Concat && culprit === Culprit.Second && c >= 0) return originOfTail(prototype, pc, c);
      // The reference loads the constant of a unary operator or a `..` into a register, and so can name it.
      const isLoaded = op >= Op.Concat && op <= Op.Length;
      return operand >= 0
        ? originOf(prototype, pc, operand)
        : isLoaded
          ? constantOrigin(prototype, ~operand)
          : undefined;
    }
  }
}

/** The reference joins `a .. b .. c` in place, so it names what `__concat` gave for `b .. c` after `b`. */
function originOfTail(prototype: Prototype, pc: number, register: number): Origin | undefined {
  const writer = localAt(prototype, register, pc) ? undefined : lastWriter(prototype, pc, register);
  return writer !== undefined && decode(prototype.code, writer).op === Op.Concat
    ? originOfOperand(prototype, writer, Culprit.First)
    : originOf(prototype, pc, register);
}

/** Where the value in a register came from, as the instruction at `pc` sees it. */
export function originOf(prototype: Prototype, pc: number, register: number): Origin | undefined {
  const local = localAt(prototype, register, pc);
  if (local?.name) return { kind: 'local', name: local.name };
  const writer = lastWriter(prototype, pc, register);
  if (writer === undefined) return undefined;
  const { op, b, c } = decode(prototype.code, writer);
  switch (untyped(op)) {
    case Op.Move:
    case Op.GetCell:
    case Op.Check:
      return b < 0 ? constantOrigin(prototype, ~b) : originOf(prototype, writer, b);
    case Op.GetUpvalue:
      return upvalueOrigin(prototype, b);
    case Op.GetGlobal:
      return fieldOrigin(prototype.upvalues[b].name, String(prototype.constants[c]));
    case Op.GetField:
      return fieldOrigin(originOf(prototype, writer, b)?.name, String(prototype.constants[c]));
    case Op.GetIndex:
      return fieldOrigin(localAt(prototype, b, writer)?.name, '?');
    case Op.Self:
      return { kind: 'method', name: String(prototype.constants[c]) };
    default:
      return undefined;
  }
}

function upvalueOrigin(prototype: Prototype, index: number): Origin {
  return { kind: 'upvalue', name: prototype.upvalues[index].name || '?' };
}

function constantOrigin(prototype: Prototype, index: number): Origin | undefined {
  const name = prototype.constants[index];
  return typeof name === 'string' ? { kind: 'constant', name } : undefined;
}

function fieldOrigin(tableName: string | undefined, name: string): Origin {
  return { kind: tableName === '_ENV' ? 'global' : 'field', name };
}

/** The instruction that last wrote a register, unless a jump within the expression could have skipped it. */
export function lastWriter(
  { code, liveRegisters }: Prototype,
  pc: number,
  register: number,
): number | undefined {
  let writer = pc - 1;
  while (writer >= 0 && !writes(decode(code, writer), register)) writer--;
  if (writer < 0) return undefined;
  for (let earlier = writer - 1; earlier >= 0 && liveRegisters[earlier] >= register; earlier--) {
    const { op, c } = decode(code, earlier);
    if (isJump(op) && c > writer && c <= pc) return undefined;
  }
  return writer;
}

function writes({ op, a, b }: Instruction, register: number): boolean {
  if (INSTRUCTIONS[op][1][0] !== 'w') return false;
  if (op === Op.LoadNil) return register >= a && register < a + b;
  return op === Op.Call || op === Op.TailCall || op === Op.Vararg ? register >= a : register === a;
}

/** How the caller referred to the function that a frame runs. */
export function calledAs(vm: Vm, frame: Frame): Origin | undefined {
  // Lua 5.3 gives this name to the interrupted function, not to the finalizer.
  if (frame === vm.collector.interrupted) return { kind: 'metamethod', name: EVENT_NAMES[Event.Finalize] };
  if (frame instanceof LuaFrame && frame.isTailCall) return undefined;
  let caller = frame.parent;
  while (caller !== null && !(caller instanceof LuaFrame) && caller.role === Role.Helper)
    caller = caller.parent;
  if (caller === null) return undefined;
  if (!(caller instanceof LuaFrame))
    return caller.role === Role.Hook ? { kind: 'hook', name: '?' } : undefined;
  const { prototype } = caller.closure.routine;
  const { op, a, b } = decode(prototype.code, caller.pc);
  if (op === Op.Call || op === Op.TailCall) return originOf(prototype, caller.pc, a);
  if (op === Op.IteratorNext) return { kind: 'for iterator', name: 'for iterator' };
  if (op === Op.CleanUp && b === 0) return { kind: 'block', name: 'defer' };
  const event = eventCalledBy(untyped(op));
  return event === undefined ? undefined : { kind: 'metamethod', name: EVENT_NAMES[event] };
}

function eventCalledBy(op: Op): Event | undefined {
  if (op >= Op.Add && op <= Op.Length) return eventOf(op);
  if (op === Op.GetGlobal || op === Op.GetField || op === Op.GetIndex || op === Op.Self) return Event.Index;
  if (op === Op.SetGlobal || op === Op.SetField || op === Op.SetIndex) return Event.NewIndex;
  if (op === Op.JumpIfEqual || op === Op.JumpUnlessEqual) return Event.Equal;
  if (op === Op.JumpIfLess || op === Op.JumpUnlessLess) return Event.Less;
  if (op === Op.JumpIfLessEqual || op === Op.JumpUnlessLessEqual) return Event.LessEqual;
  return op === Op.CleanUp ? Event.Close : undefined;
}

/** The name of a function in a loaded module, such as `string.rep`, or `print` for a global. */
export function exportedName(vm: Vm, target: LuaFunction | undefined): string | undefined {
  let globalName: string | undefined;
  for (const [moduleName, module] of entries(vm.loaded)) {
    if (typeof moduleName !== 'string') continue;
    if (module === target) return moduleName;
    if (!(module instanceof Table)) continue;
    for (const [name, value] of entries(module)) {
      if (value !== target || typeof name !== 'string') continue;
      if (moduleName !== '_G') return `${moduleName}.${name}`;
      globalName ??= name;
    }
  }
  return globalName;
}

export function describeArgumentError(vm: Vm, frame: Frame, position: number, problem: string): string {
  const origin = calledAs(vm, frame);
  const isMethod = origin?.kind === 'method';
  if (isMethod && position === 1) return `calling '${origin.name}' on bad self (${problem})`;
  const name = origin?.name ?? exportedName(vm, functionOf(frame)) ?? '?';
  return `bad argument #${isMethod ? position - 1 : position} to '${name}' (${problem})`;
}
