/** Lets `require` find the modules of the kits. Each is loaded at most once, when it is first needed. */
import { SystemError } from '../../../runtime/host.ts';
import { checkString } from '../../../runtime/lib/arguments.ts';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { Cell, Native } from '../../../runtime/values/functions.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { entries } from '../../../runtime/values/traversal.ts';
import type { Value } from '../../../runtime/values/value.ts';
import { runtimeError } from '../../../runtime/vm/errors.ts';
import { Routine } from '../../../runtime/vm/routine.ts';
import type { NativeResult } from '../../../runtime/vm/suspension.ts';
import { callForAll, runTask, type Task } from '../../../runtime/vm/tasks.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { KIT_CHUNK_PREFIX, type Kit, type Session } from '../kit.ts';
import { compileOnce } from './compile-once.ts';

/** What busted puts in front of `package.path`, and the same for typed files. */
const SOURCE_PATH = ['lua', 'ravi']
  .map((extension) => `./src/?.${extension};./src/?/?.${extension};./src/?/init.${extension};`)
  .join('');
/** The kits get copies of these, so that a test may stub any of their functions. */
const COPIED_LIBRARIES = ['coroutine', 'debug', 'math', 'string', 'table'];
/** A project's own copy of these would run the tests itself, out of our sight. */
const NEVER_REPLACED = /^(?:ravic|busted|luaunit)(?:\.|$)/;
/** The place in `package.searchers` of the one that looks for Lua files. */
const FILE_SEARCHER = 2;

function copyOf(vm: Vm, table: Table): Table {
  const copy = vm.heap.newTable();
  copy.watch();
  for (const [key, value] of entries(table)) copy.set(key, value);
  return copy;
}

/** With a slash at its end. One that has been removed contains nothing. */
function workingFolder({ host }: Vm): string {
  try {
    return `${host.directories?.current() ?? '.'}/`;
  } catch (thrown) {
    if (thrown instanceof SystemError) return './';
    throw thrown;
  }
}

export class KitModules {
  /** The globals as they were before any test ran. */
  readonly standardGlobals: Table;
  beforeLoad: (name: string) => void = () => {};
  /** Apart from `package.loaded`, since `insulate` must not make a second copy of a module. */
  private readonly loaded = new Map<string, Value>();
  private readonly loaders = new Map<string, () => Value>();
  private readonly kitGlobals: Table;
  private readonly library: Table;
  private readonly searchPath: Native;
  private readonly folder: string;
  private readonly vm: Vm;

  constructor(vm: Vm) {
    this.vm = vm;
    this.folder = workingFolder(vm);
    this.library = vm.loaded.getField('package') as Table;
    this.searchPath = this.library.getField('searchpath') as Native;
    this.library.setField('path', SOURCE_PATH + String(this.library.getField('path')));
    this.standardGlobals = copyOf(vm, vm.globals);
    this.kitGlobals = copyOf(vm, vm.globals);
    for (const name of COPIED_LIBRARIES)
      this.kitGlobals.setField(name, copyOf(vm, vm.globals.getField(name) as Table));
    this.kitGlobals.setField(
      'require',
      new Native('require', (_, args) => this.require(checkString(args, 1))),
    );
    this.installSearcher();
  }

  add({ lua = {}, natives = {} }: Kit, session: Session): void {
    for (const [name, open] of Object.entries(natives))
      this.loaders.set(name, () => new Native('test.open', (vm) => open(vm, session)));
    for (const [name, text] of Object.entries(lua)) {
      this.loaders.set(name, () => {
        const prototype = compileOnce(encodeText(text), `${KIT_CHUNK_PREFIX} ${name}`);
        if (typeof prototype === 'string') throw runtimeError(prototype);
        return new Routine(this.vm, prototype).instantiate(
          prototype.upvalues.map(() => new Cell(this.kitGlobals)),
        );
      });
    }
  }

  /** For a built-in to return. It works whatever a test has done to `require`. */
  require(name: string): NativeResult {
    return this.loaded.get(name) ?? runTask(this.vm, this.load(name));
  }

  heldValues(): Value[] {
    return [this.standardGlobals, this.kitGlobals, ...this.loaded.values()];
  }

  private *load(name: string): Task {
    const { vm } = this;
    if (!this.provides(name))
      return (yield* callForAll(vm, this.standardGlobals.getField('require'), [name]))[0];
    this.beforeLoad(name);
    const [module = true] = yield* callForAll(vm, this.loaders.get(name)?.(), [name]);
    this.loaded.set(name, module);
    if (vm.loaded.getField(name) === undefined && !vm.loaded.isImmutable) vm.loaded.setField(name, module);
    return module;
  }

  private provides(name: string): boolean {
    return this.loaded.has(name) || (this.loaders.has(name) && !this.projectHas(name));
  }

  private projectHas(name: string): boolean {
    const path = this.library.getField('path');
    if (NEVER_REPLACED.test(name) || typeof path !== 'string') return false;
    const isInside = (template: string): boolean =>
      template.startsWith(this.folder) || !/^(?:\/|\.\.\/)/.test(template);
    return (
      typeof this.searchPath.body(this.vm, [name, path.split(';').filter(isInside).join(';')]) === 'string'
    );
  }

  /** It shares the place of the file searcher, so that programs find the list as they know it. */
  private installSearcher(): void {
    const searchers = this.library.getField('searchers') as Table;
    const files = searchers.getNumeric(FILE_SEARCHER) as Native;
    const search: Native['body'] = (vm, args) => {
      // Projects keep luaunit in folders of all names.
      const name = checkString(args, 1).replace(/^.*[./](?=luaunit$)/, '');
      return this.provides(name) ? new Native('test.load', () => this.require(name)) : files.body(vm, args);
    };
    searchers.setNumeric(FILE_SEARCHER, new Native(files.name, search, files.upvalues));
  }
}
