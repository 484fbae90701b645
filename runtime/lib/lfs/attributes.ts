/** `lfs.attributes` and `lfs.symlinkattributes`. */
import { SystemError, type Directories, type FileStatus } from '../../host.ts';
import { isNumber, type Integer } from '../../values/numbers.ts';
import { Table } from '../../values/table.ts';
import type { Value } from '../../values/value.ts';
import { runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkString } from '../arguments.ts';
import { attempt } from '../system-results.ts';

/** By the top four bits of a POSIX file mode. */
const KINDS: Readonly<Record<number, string>> = {
  1: 'named pipe',
  2: 'char device',
  4: 'directory',
  6: 'block device',
  8: 'file',
  10: 'link',
  12: 'socket',
};

/** The second argument names one attribute, or is a table to fill. */
export function attributes(vm: Vm, directories: Directories, args: Value[], followsLinks: boolean): Results {
  const path = checkString(args, 1);
  const request = args[1];
  if (!followsLinks && request === 'target') {
    return attempt(() => directories.linkTarget(path), 'could not obtain link target');
  }
  return attempt(() => {
    const fields = describe(directories.status(path, followsLinks));
    if (typeof request === 'string' || isNumber(request)) {
      const name = checkString(args, 2);
      if (!fields.has(name)) throw runtimeError(`invalid attribute name '${name}'`);
      return fields.get(name);
    }
    const table = request instanceof Table ? request : vm.heap.newTable();
    for (const [name, value] of fields) table.setField(name, value);
    if (fields.get('mode') === 'link') table.setField('target', targetOf(directories, path));
    return table;
  }, `cannot obtain information from file '${path}'`);
}

function describe({ mode, ...numbers }: FileStatus): Map<string, Value> {
  const bits = Number(mode);
  const fields = new Map<string, Value>([['mode', KINDS[(bits >> 12) & 15] ?? 'other']]);
  for (const [name, value] of Object.entries(numbers)) fields.set(name, toInteger(value));
  const letters = [...'rwxrwxrwx'].map((letter, index) => (bits & (0o400 >> index) ? letter : '-'));
  return fields.set('permissions', letters.join(''));
}

function toInteger(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

function targetOf(directories: Directories, path: string): string | undefined {
  try {
    return directories.linkTarget(path);
  } catch (thrown) {
    if (thrown instanceof SystemError) return undefined;
    throw thrown;
  }
}
