/** The `lfs` module, with the results and messages of LuaFileSystem 1.8.0. */
import { SystemError, type Directories } from '../../host.ts';
import { Native } from '../../values/functions.ts';
import type { Table } from '../../values/table.ts';
import { Userdata } from '../../values/userdata.ts';
import { isTruthy, NO_VALUES, type Value } from '../../values/value.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkDouble, checkOption, checkString, isAbsent, typeError } from '../arguments.ts';
import { checkHandle } from '../io/handles.ts';
import { addFunctions, openLibrary, type Bodies } from '../library.ts';
import { attempt, failureResults } from '../system-results.ts';
import { attributes } from './attributes.ts';

const LISTING_TYPE_NAME = 'directory metatable';
const LOCK_TYPE_NAME = 'lock metatable';
/** Node has no `fcntl`, and to report success would promise an exclusion that is not there. */
const NO_FILE_LOCKS = 'Operation not supported';

class Listing {
  /** The next name is last. Null once it is closed. */
  names: string[] | null;

  constructor(names: string[]) {
    this.names = ['.', '..', ...names].reverse();
  }
}

class DirectoryLock {
  /** Null once it is freed. */
  path: string | null;

  constructor(path: string) {
    this.path = path;
  }
}

export function openLfs(vm: Vm, directories: Directories): Table {
  const listingType = defineType(vm, LISTING_TYPE_NAME, { next: nextName, close: closeListing });
  const lockType = defineType(vm, LOCK_TYPE_NAME, { free: freeLock });
  addFunctions(lockType, 'lfs.', { __gc: freeLock });
  const library = openLibrary(vm, 'lfs', {
    attributes: (vm, args) => attributes(vm, directories, args, true),
    symlinkattributes: (vm, args) => attributes(vm, directories, args, false),
    chdir: (_vm, args) => changeDirectory(directories, checkString(args, 1)),
    currentdir: () => attempt(() => directories.current()),
    dir: (_vm, args) => [
      new Native('lfs.next', nextName),
      new Userdata(openListing(directories, checkString(args, 1)), listingType),
    ],
    link: (_vm, args) =>
      attempt(() => directories.link(checkString(args, 1), checkString(args, 2), isTruthy(args[2]))),
    mkdir: (_vm, args) => attempt(() => directories.create(checkString(args, 1))),
    rmdir: (_vm, args) => attempt(() => directories.remove(checkString(args, 1))),
    touch: (vm, args) => touch(vm, directories, args),
    lock_dir: (vm, args) => lockDirectory(vm, directories, checkString(args, 1), lockType),
    lock,
    unlock,
    setmode,
  });
  library.setField('_VERSION', 'LuaFileSystem 1.8.0');
  library.setField('_DESCRIPTION', "ravic's built-in counterpart of LuaFileSystem");
  return library;
}

/** A metatable, which the registry keeps alive. */
function defineType(vm: Vm, name: string, methods: Bodies): Table {
  const index = vm.heap.newTable();
  addFunctions(index, 'lfs.', methods);
  const metatable = vm.heap.newTable();
  metatable.setField('__name', name);
  metatable.setField('__index', index);
  vm.registry.setField(name, metatable);
  return metatable;
}

function reasonOf(thrown: unknown): string {
  if (thrown instanceof SystemError) return thrown.message;
  throw thrown;
}

function changeDirectory(directories: Directories, path: string): Results {
  try {
    directories.change(path);
    return true;
  } catch (thrown) {
    return [undefined, `Unable to change working directory to '${path}'\n${reasonOf(thrown)}\n`];
  }
}

function openListing(directories: Directories, path: string): Listing {
  try {
    return new Listing(directories.list(path));
  } catch (thrown) {
    throw runtimeError(`cannot open ${path}: ${reasonOf(thrown)}`);
  }
}

function checkListing(args: Value[]): Listing {
  const [object] = args;
  if (object instanceof Userdata && object.payload instanceof Listing) return object.payload;
  throw typeError(args, 1, LISTING_TYPE_NAME);
}

function nextName(vm: Vm, args: Value[]): Results {
  const { names } = checkListing(args);
  if (names === null) throw argumentError(1, 'closed directory');
  return names.pop() ?? closeListing(vm, args);
}

function closeListing(_vm: Vm, args: Value[]): Results {
  checkListing(args).names = null;
  return NO_VALUES;
}

function touch(vm: Vm, directories: Directories, args: Value[]): Results {
  const path = checkString(args, 1);
  const absentTime = args.length === 1 ? (vm.host.clock?.now() ?? 0) : 0;
  const access = isAbsent(args, 2) ? absentTime : Math.trunc(checkDouble(args, 2));
  const modification = isAbsent(args, 3) ? access : Math.trunc(checkDouble(args, 3));
  return attempt(() => directories.setTimes(path, access, modification));
}

/** The lock is the symbolic link that LuaFileSystem makes, so the two exclude each other. */
function lockDirectory(vm: Vm, directories: Directories, directory: string, lockType: Table): Results {
  const path = `${directory}/lockfile.lfs`;
  try {
    directories.link('lock', path, true);
  } catch (thrown) {
    return failureResults(thrown).slice(0, 2);
  }
  const held = new Userdata(new DirectoryLock(path), lockType);
  vm.collector.markForFinalization(held);
  return held;
}

function freeLock(vm: Vm, args: Value[]): Results {
  const [held] = args;
  if (!(held instanceof Userdata && held.payload instanceof DirectoryLock))
    throw typeError(args, 1, LOCK_TYPE_NAME);
  const { path } = held.payload;
  held.payload.path = null;
  if (path !== null) attempt(() => vm.host.files?.remove(path));
  return NO_VALUES;
}

function checkOpenFile(args: Value[], functionName: string): void {
  if (checkHandle(args).payload.file === null) throw runtimeError(`${functionName}: closed file`);
}

function lock(_vm: Vm, args: Value[]): Results {
  checkOpenFile(args, 'lock');
  if (!/^[rwu]/.test(checkString(args, 2))) throw runtimeError('lock: invalid mode');
  return [undefined, NO_FILE_LOCKS];
}

function unlock(_vm: Vm, args: Value[]): Results {
  checkOpenFile(args, 'unlock');
  return [undefined, NO_FILE_LOCKS];
}

/** Every file is binary. */
function setmode(_vm: Vm, args: Value[]): Results {
  checkOpenFile(args, 'setmode');
  checkOption(args, 2, ['binary', 'text']);
  return [true, 'binary'];
}
