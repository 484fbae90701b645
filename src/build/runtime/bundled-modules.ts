/** Lets `require` find the modules of a build. */
import { checkString } from '../../../runtime/lib/arguments.ts';
import { Native, type Closure } from '../../../runtime/values/functions.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { runtimeError } from '../../../runtime/vm/errors.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import type { AheadOfTime } from '../../jit/ahead-of-time.ts';

/** All are byte strings. */
export interface BundledModule {
  readonly name: string;
  readonly path: string;
  readonly bytecode: string;
}

export type Factories = ConstructorParameters<typeof AheadOfTime>[0];

/** The place in `package.searchers` of the one that looks for Lua files. */
const FILE_SEARCHER = 2;

export function loadModule(vm: Vm, { path, bytecode }: BundledModule): Closure {
  const main = loadChunk(vm, bytecode, `@${path}`, 'b', vm.globals);
  if (typeof main === 'string') throw runtimeError(main);
  return main;
}

/**
 * They stand in for files, so `package.preload` comes first and a module gets its path as its second argument.
 * The entry is left out: where it is required, it is in the list again under that name.
 */
export function installModules(vm: Vm, modules: readonly BundledModule[]): void {
  const byName = new Map(modules.slice(1).map((module) => [module.name, module]));
  const searchers = (vm.loaded.getField('package') as Table).getField('searchers') as Table;
  const files = searchers.getNumeric(FILE_SEARCHER) as Native;
  const search: Native['body'] = (vm, args) => {
    const module = byName.get(checkString(args, 1));
    return module === undefined ? files.body(vm, args) : [loadModule(vm, module), module.path];
  };
  searchers.setNumeric(FILE_SEARCHER, new Native(files.name, search, files.upvalues));
}
