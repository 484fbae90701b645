/**
 * The globals of a test file. As in busted, each group and each test has its own, which are looked up through the
 * blocks that are running, and `_G` comes last.
 */
import { addFunctions } from '../../../runtime/lib/library.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { entries } from '../../../runtime/values/traversal.ts';
import { NO_VALUES, type Value } from '../../../runtime/values/value.ts';
import { getIndex, setIndex } from '../../../runtime/vm/indexing.ts';
import type { NativeResult } from '../../../runtime/vm/suspension.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import type { Block } from './tree.ts';

export class Scope {
  readonly values: Table;
  readonly parent: Scope | null;
  /** Where assignments go. Those of an `expose` block go two blocks out. */
  readonly target: Table;

  constructor(vm: Vm, parent: Scope | null, isExposed = false) {
    this.values = vm.heap.newTable();
    this.parent = parent;
    this.target = isExposed && parent !== null ? (parent.parent ?? parent).target : this.values;
  }

  /** Its own table first. */
  get tables(): Table[] {
    return [this.values, ...(this.parent?.tables ?? [])];
  }
}

/** A global that the runner provides. */
export interface Provided {
  read(): NativeResult;
  /** It hides a global of the same name that the program has set, as busted's do. */
  readonly isDominant: boolean;
}

export class Scopes {
  /** The `_ENV` of the file. It stays empty. */
  readonly environment: Table;
  readonly provided = new Map<Value, Provided>();
  /** Those of the blocks that are running. A hook runs in that of its group. */
  readonly open = new Map<Block, Scope>();
  current: Scope;
  private isPlain = false;
  private readonly vm: Vm;
  private readonly standardGlobals: Table;

  constructor(vm: Vm, standardGlobals: Table) {
    this.vm = vm;
    this.standardGlobals = standardGlobals;
    this.current = new Scope(vm, null);
    const metatable = vm.heap.newTable();
    addFunctions(
      metatable,
      'test.',
      {
        __index: (_, args) => this.read(args[1]),
        __newindex: (_, args) => this.write(args[1], args[2]),
      },
      true,
    );
    this.environment = vm.heap.newTable();
    this.environment.setMetatable(metatable);
  }

  /** From now on the file's globals are those of `_G`, as luaunit's tests expect. */
  makePlain(): void {
    this.isPlain = true;
    for (const table of this.current.tables.reverse()) {
      for (const [name, value] of [...entries(table)]) {
        this.vm.globals.set(name, value);
        table.set(name, undefined);
      }
    }
  }

  private read(name: Value): NativeResult {
    const { vm } = this;
    for (let scope: Scope | null = this.current; scope !== null; scope = scope.parent) {
      const value = scope.values.get(name);
      if (value !== undefined) return value;
    }
    const global = vm.globals.get(name);
    const provided = this.provided.get(name);
    if (provided === undefined) return global ?? getIndex(vm, vm.globals, name, vm.depth);
    const isProgramsOwn = global !== undefined && global !== this.standardGlobals.get(name);
    return isProgramsOwn && (this.isPlain || !provided.isDominant) ? global : provided.read();
  }

  private write(name: Value, value: Value): NativeResult {
    const { vm } = this;
    if (this.isPlain) return setIndex(vm, vm.globals, name, value, vm.depth);
    this.current.target.set(name, value);
    return NO_VALUES;
  }
}
