/** The `os` library. */
import { ExitRequest, SystemError, type Clock, type FileSystem, type Shell } from '../../host.ts';
import { lowHalf } from '../../values/halves.ts';
import { float } from '../../values/numbers.ts';
import { isTruthy, type Value } from '../../values/value.ts';
import { runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkIndex, checkOption, checkString, isAbsent, optInteger, optString } from '../arguments.ts';
import { addFunctions, openLibrary, type Bodies } from '../library.ts';
import { attempt, exitResults } from '../system-results.ts';
import { date, time } from './time.ts';

const LOCALE_CATEGORIES = ['all', 'collate', 'ctype', 'monetary', 'numeric', 'time'];
/** The names of the only locale there is. The empty one asks for the user's own. */
const C_LOCALE_NAMES = ['C', 'POSIX', ''];

export function openOs(vm: Vm): void {
  const { clock, files, shell } = vm.host;
  const library = openLibrary(vm, 'os', {
    difftime: (_vm, args) => float(checkIndex(args, 1) - checkIndex(args, 2)),
    exit,
    getenv: (vm, args) => vm.host.environmentVariable?.(checkString(args, 1)),
    setlocale,
  });
  if (clock !== undefined) addFunctions(library, 'os.', clockFunctions(clock));
  if (files !== undefined) addFunctions(library, 'os.', fileFunctions(files));
  if (shell !== undefined) addFunctions(library, 'os.', { execute: (_vm, args) => execute(shell, args) });
}

function clockFunctions(clock: Clock): Bodies {
  return {
    clock: () => float(clock.processorSeconds()),
    date: (vm, args) => date(vm, clock, args),
    time: (vm, args) => time(vm, clock, args),
  };
}

function fileFunctions(files: FileSystem): Bodies {
  return {
    remove: (_vm, args) => attempt(() => files.remove(checkString(args, 1)), checkString(args, 1)),
    rename: (_vm, args) => attempt(() => files.rename(checkString(args, 1), checkString(args, 2))),
    tmpname: () => temporaryName(files),
  };
}

function temporaryName(files: FileSystem): string {
  try {
    return files.createTemporary();
  } catch (thrown) {
    throw thrown instanceof SystemError ? runtimeError('unable to generate a unique filename') : thrown;
  }
}

/** Without a command, it tells whether there is a shell. */
function execute(shell: Shell, args: Value[]): Results {
  return isAbsent(args, 1) || attempt(() => exitResults(shell.execute(checkString(args, 1))));
}

function exit(_vm: Vm, args: Value[]): never {
  const status = args[0];
  const code = typeof status === 'boolean' ? Number(!status) : lowHalf(optInteger(args, 1, 0));
  throw new ExitRequest(code, isTruthy(args[1]));
}

function setlocale(_vm: Vm, args: Value[]): Value {
  const name = optString(args, 1, 'C');
  checkOption(args, 2, LOCALE_CATEGORIES, 'all');
  return C_LOCALE_NAMES.includes(name) ? 'C' : undefined;
}
