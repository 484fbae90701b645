/** `require` and the `package` library. */
import { SystemError, type Host } from '../host.ts';
import { Native } from '../values/functions.ts';
import { numberToString } from '../values/number-text.ts';
import { isNumber } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { isFunction, isTruthy, NO_VALUES, type Value } from '../values/value.ts';
import { runtimeError, type LuaError } from '../vm/errors.ts';
import { getIndex, setIndex } from '../vm/indexing.ts';
import type { Results } from '../vm/suspension.ts';
import { callForAll, runTask, settle, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkString, optString } from './arguments.ts';
import { openLfs } from './lfs/lfs.ts';
import { openLibrary } from './library.ts';
import { allowedMode, ANY_MODE, loadFile } from './loading.ts';

/** Those of the reference, with the places where Debian installs modules. */
const DEFAULT_PATH = ['/usr/local/share/lua/5.3', '/usr/local/lib/lua/5.3', '/usr/share/lua/5.3', '.']
  .map((directory) => `${directory}/?.lua;${directory}/?/init.lua`)
  .concat('./?.ravi;./?/init.ravi')
  .join(';');
const DEFAULT_C_PATH = '/usr/local/lib/lua/5.3/?.so;/usr/local/lib/lua/5.3/loadall.so;./?.so';
const PRELOAD_KEY = '_PRELOAD';
const NO_C_MODULES = 'C modules cannot be loaded, because ravic runs on JavaScript';

/** A function that has the `package` table, whatever becomes of the global. */
type PackageFunction = (vm: Vm, library: Table, moduleName: string) => Task;

export function openPackage(vm: Vm, ignoreEnvironment: boolean, textOnly: boolean): void {
  const library = openLibrary(vm, 'package', {
    loadlib,
    searchpath,
  });
  const bind = (name: string, body: PackageFunction): Native =>
    new Native(name, (vm, args) => runTask(vm, body(vm, library, checkString(args, 1))), [library]);
  const preload = vm.heap.newTable();
  const searchFiles: PackageFunction = (vm, library, name) => searchLua(vm, library, name, textOnly);
  const searchers = [searchPreload, searchFiles, searchC, searchAllInOne].map((body) =>
    bind('package.searcher', body),
  );
  const environment = ignoreEnvironment ? {} : vm.host;
  library.setField('config', '/\n;\n?\n!\n-\n');
  library.setField('cpath', configuredPath(environment, 'LUA_CPATH', DEFAULT_C_PATH));
  library.setField('loaded', vm.loaded);
  library.setField('path', configuredPath(environment, 'LUA_PATH', DEFAULT_PATH));
  library.setField('preload', preload);
  library.setField('searchers', vm.heap.newSequence(searchers));
  vm.registry.setField(PRELOAD_KEY, preload);
  vm.globals.setField('require', bind('require', requireModule));
}

/** In a variable, `;;` stands for the default. */
function configuredPath(host: Host, variable: string, fallback: string): string {
  const configured = host.environmentVariable?.(`${variable}_5_3`) ?? host.environmentVariable?.(variable);
  return configured === undefined ? fallback : configured.split(';;').join(`;${fallback};`);
}

function* requireModule(vm: Vm, library: Table, name: string): Task {
  const known = yield* settle(getIndex(vm, vm.loaded, name, vm.depth));
  if (isTruthy(known)) return known;
  const [loader, detail] = yield* findLoader(vm, library, name);
  const [module] = yield* callForAll(vm, loader, [name, detail]);
  if (module !== undefined) yield* settle(setIndex(vm, vm.loaded, name, module, vm.depth));
  const stored = yield* settle(getIndex(vm, vm.loaded, name, vm.depth));
  if (stored !== undefined) return stored;
  yield* settle(setIndex(vm, vm.loaded, name, true, vm.depth));
  return true;
}

function* findLoader(vm: Vm, library: Table, name: string): Task<Value[]> {
  const searchers = yield* settle(getIndex(vm, library, 'searchers', vm.depth));
  if (!(searchers instanceof Table)) throw runtimeError("'package.searchers' must be a table");
  let attempts = '';
  for (let index = 1; searchers.getNumeric(index) !== undefined; index++) {
    const results = yield* callForAll(vm, searchers.getNumeric(index), [name]);
    if (isFunction(results[0])) return results;
    attempts += asText(results[0]) ?? '';
  }
  throw runtimeError(`module '${name}' not found:${attempts}`);
}

function* searchPreload(vm: Vm, _library: Table, name: string): Task {
  const loader = yield* settle(getIndex(vm, vm.registry.getField(PRELOAD_KEY), name, vm.depth));
  return loader ?? `\n\tno field package.preload['${name}']`;
}

function* searchLua(vm: Vm, library: Table, name: string, textOnly: boolean): Task {
  const { file, attempts } = yield* searchField(vm, library, 'path', name);
  if (file === undefined) return attempts;
  const chunk = loadFile(vm, file, allowedMode(ANY_MODE, textOnly), vm.globals);
  if (typeof chunk === 'string') throw loadingError(name, file, chunk);
  return [chunk, file];
}

/** `lfs` and the parts of `ujit` take the place of C modules, so a preloaded or Lua module of that name comes first. */
function* searchC(vm: Vm, library: Table, name: string, fileName = name): Task {
  const { directories } = vm.host;
  if (name === 'lfs' && directories !== undefined)
    return new Native('lfs.open', (vm) => openLfs(vm, directories));
  const ujit = vm.loaded.getField('ujit');
  if (name.startsWith('ujit.') && ujit instanceof Table) {
    const part = yield* settle(getIndex(vm, ujit, name.slice('ujit.'.length), vm.depth));
    if (part instanceof Table) return new Native('ujit.open', () => part, [part]);
  }
  const { file, attempts } = yield* searchField(vm, library, 'cpath', fileName);
  if (file === undefined) return attempts;
  throw loadingError(name, file, NO_C_MODULES);
}

/** Looks for a C library that holds a module with all of its submodules. */
function* searchAllInOne(vm: Vm, library: Table, name: string): Task {
  const dot = name.indexOf('.');
  return dot < 0 ? NO_VALUES : yield* searchC(vm, library, name, name.slice(0, dot));
}

function loadingError(name: string, file: string, problem: string): LuaError {
  return runtimeError(`error loading module '${name}' from file '${file}':\n\t${problem}`);
}

interface Search {
  readonly file: string | undefined;
  /** A line for each file that was tried in vain. */
  readonly attempts: string;
}

function* searchField(vm: Vm, library: Table, field: string, name: string): Task<Search> {
  const path = asText(yield* settle(getIndex(vm, library, field, vm.depth)));
  if (path === undefined) throw runtimeError(`'package.${field}' must be a string`);
  return search(vm.host, path, name.replaceAll('.', '/'));
}

function search(host: Host, path: string, name: string): Search {
  let attempts = '';
  for (const template of path.split(';')) {
    if (template === '') continue;
    const file = template.split('?').join(name);
    if (isReadable(host, file)) return { file, attempts };
    attempts += `\n\tno file '${file}'`;
  }
  return { file: undefined, attempts };
}

function isReadable({ files }: Host, path: string): boolean {
  try {
    files?.open(path, 'r').close?.();
    return files !== undefined;
  } catch (thrown) {
    if (thrown instanceof SystemError) return false;
    throw thrown;
  }
}

function searchpath(vm: Vm, args: Value[]): Results {
  const name = checkString(args, 1);
  const path = checkString(args, 2);
  const separator = optString(args, 3, '.');
  const replacement = optString(args, 4, '/');
  const { file, attempts } = search(
    vm.host,
    path,
    separator === '' ? name : name.split(separator).join(replacement),
  );
  return file ?? [undefined, attempts];
}

function loadlib(_vm: Vm, args: Value[]): Results {
  checkString(args, 1);
  checkString(args, 2);
  return [undefined, NO_C_MODULES, 'absent'];
}

function asText(value: Value): string | undefined {
  if (typeof value === 'string') return value;
  return isNumber(value) ? numberToString(value) : undefined;
}
