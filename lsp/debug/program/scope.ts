/** To the client's code, every name is a global. Its `_ENV` leads each to the frame's variable, if there is one. */
import { Cell, Native, type NativeBody } from '../../../runtime/values/functions.ts';
import { NO_VALUES, type Value } from '../../../runtime/values/value.ts';
import type { LuaFrame } from '../../../runtime/vm/frames.ts';
import { getIndex, setIndex } from '../../../runtime/vm/indexing.ts';
import { runTask, settle, type Task } from '../../../runtime/vm/tasks.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { findVariable, globalsOf, type Variable } from './variables.ts';

export class Scope {
  frame: LuaFrame | undefined;
  readonly environment: Cell;

  constructor(private readonly vm: Vm) {
    const read: NativeBody = (_, [, name]) => {
      const variable = this.find(name);
      return variable ? variable.get() : runTask(vm, this.readGlobal(name));
    };
    const write: NativeBody = (_, [, name, value]) => {
      const variable = this.find(name);
      return variable ? void variable.set?.(value) : runTask(vm, this.writeGlobal(name, value));
    };
    const [table, metatable] = [vm.heap.newTable(), vm.heap.newTable()];
    metatable.setField('__index', new Native('__index', read));
    metatable.setField('__newindex', new Native('__newindex', write));
    table.setMetatable(metatable);
    this.environment = new Cell(table);
  }

  private find(name: Value): Variable | undefined {
    return this.frame && typeof name === 'string' ? findVariable(this.frame, name) : undefined;
  }

  private *readGlobal(name: Value): Task {
    const { vm } = this;
    return yield* settle(getIndex(vm, globalsOf(vm, this.frame), name, vm.depth));
  }

  private *writeGlobal(name: Value, value: Value): Task {
    const { vm } = this;
    yield* settle(setIndex(vm, globalsOf(vm, this.frame), name, value, vm.depth));
    return NO_VALUES;
  }
}
