/** The name that a function is given where it is written, worked out from the bytecode around it. */
import { decode, Op } from '../bytecode/opcodes.ts';
import { localAt, type Prototype } from '../bytecode/prototype.ts';
import { originOf } from './debug-info.ts';
import type { Routine } from './routine.ts';

export const MAIN_CHUNK = '(main chunk)';
const ANONYMOUS = '(anonymous)';
const DEFER_BLOCK = '(defer)';

const found = new WeakMap<Prototype, string[]>();

export function functionName({ prototype, parent }: Routine): string {
  if (parent === null) return prototype.firstLine === 0 ? MAIN_CHUNK : ANONYMOUS;
  return namesOfChildren(parent.prototype)[parent.prototype.children.indexOf(prototype)];
}

export function namesOfChildren(parent: Prototype): readonly string[] {
  let names = found.get(parent);
  if (names === undefined) {
    found.set(parent, (names = parent.children.map(() => ANONYMOUS)));
    for (let pc = 0; pc < parent.liveRegisters.length; pc++) {
      const { op, a, b } = decode(parent.code, pc);
      if (op === Op.Closure) names[b] = nameOfClosure(parent, pc, a, parent.children[b]) || ANONYMOUS;
    }
  }
  return names;
}

/** Follows the closure that is made at `start` to the first thing that is done with it. */
function nameOfClosure(
  parent: Prototype,
  start: number,
  register: number,
  child: Prototype,
): string | undefined {
  const { code, cleanups, constants, liveRegisters, templates, upvalues } = parent;
  if (cleanups.some((each) => !each.isClose && each.register === register && each.startPc === start + 1))
    return DEFER_BLOCK;
  const separator = child.parameterCount > 0 && child.locals[0]?.name === 'self' ? ':' : '.';
  const member = (owner: string | undefined, key: number): string =>
    (owner === undefined || owner === '_ENV' ? '' : owner + separator) + String(constants[key]);

  for (let pc = start + 1; liveRegisters[pc] > register; pc++) {
    const local = localAt(parent, register, pc);
    if (local !== undefined) return local.name;
    const { op, a, b, c } = decode(code, pc);
    if (op === Op.SetGlobal && c === register) return member(upvalues[a].name, b);
    if (op === Op.SetField && c === register) return member(originOf(parent, pc, a)?.name, b);
    if (op === Op.SetUpvalue && b === register) return upvalues[a].name;
    if ((op === Op.SetCell || op === Op.Move) && b === register && a !== b)
      return localAt(parent, a, pc + 1)?.name ?? localAt(parent, a, pc)?.name;
    if (op === Op.NewTable && a <= register) return templates[b][register - a] ?? undefined;
    if (a <= register && (op === Op.Call || op === Op.TailCall || op === Op.Return)) break;
  }
  return undefined;
}
