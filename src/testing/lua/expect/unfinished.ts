/** Expectations whose matcher has not been called. One that is left when its test ends has checked nothing. */
import { decode, Op } from '../../../../runtime/bytecode/opcodes.ts';
import type { Prototype } from '../../../../runtime/bytecode/prototype.ts';
import { addFunctions } from '../../../../runtime/lib/library.ts';
import { Native } from '../../../../runtime/values/functions.ts';
import type { Table } from '../../../../runtime/values/table.ts';
import { NO_VALUES, type Value } from '../../../../runtime/values/value.ts';
import { positionOf } from '../../../../runtime/vm/debug-info.ts';
import { LuaError } from '../../../../runtime/vm/errors.ts';
import { frameAtLevel, LuaFrame } from '../../../../runtime/vm/frames.ts';
import { runTask, unwindAll, type Task } from '../../../../runtime/vm/tasks.ts';
import type { Vm } from '../../../../runtime/vm/vm.ts';
import type { Session } from '../../kit.ts';

const COMPLAINT = 'no matcher was called on this expect(...)';
/** Above `add` and `expect`. */
const CALLER_LEVEL = 2;

/** Whether the code goes on to call a field of the call's result. Then only an error can keep it from doing so. */
function leadsToMatcher({ code, liveRegisters }: Prototype, pc: number): boolean {
  const result = decode(code, pc).a;
  for (let next = pc + 1; liveRegisters[next] > result; next++) {
    const { op, a } = decode(code, next);
    if ((op === Op.Call || op === Op.TailCall) && a === result) return true;
  }
  return false;
}

export function openUnfinished(vm: Vm, session: Session): Table {
  /** The position of each, for a message. */
  const unfinished = new Map<Value, string>();
  const check = new Native('expect.check', () => {
    const [position] = unfinished.values();
    unfinished.clear();
    return position === undefined ? NO_VALUES : vm.raise(new LuaError(position + COMPLAINT));
  });

  function* add(expectation: Value): Task {
    yield* unwindAll(vm);
    const frame = frameAtLevel(vm.thread.top, CALLER_LEVEL);
    if (frame instanceof LuaFrame && leadsToMatcher(frame.closure.routine.prototype, frame.pc))
      return NO_VALUES;
    if (unfinished.size === 0) session.afterTest(check);
    unfinished.set(expectation, positionOf(frame));
    return NO_VALUES;
  }

  const module = vm.heap.newTable();
  addFunctions(module, 'expect.', {
    add: (_, [expectation]) => runTask(vm, add(expectation)),
    remove: (_, [expectation]) => unfinished.delete(expectation),
  });
  return module;
}
