/** The `io` library. */
import { SystemError, type FileSystem, type HostFile, type OpenMode, type Shell } from '../../host.ts';
import { isNumber } from '../../values/numbers.ts';
import type { Table } from '../../values/table.ts';
import { Userdata } from '../../values/userdata.ts';
import type { Value } from '../../values/value.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkAny, checkString, isAbsent, optString } from '../arguments.ts';
import { addFunctions, openLibrary } from '../library.ts';
import { attempt } from '../system-results.ts';
import { checkFile, checkHandle, FileState, isFileHandle, type FileHandle } from './handles.ts';
import { close, createFileMetatable, flush, writeValues } from './methods.ts';
import { linesIterator, readFormats } from './reading.ts';

const OPEN_MODE = /^([rwa]\+?)b*$/;
/** Charged for each open file, so that the collector closes forgotten ones before the system runs out. */
const FILE_BYTES = 1 << 14;

/** A default file: its key in the registry, its name in messages, and how a path is opened for it. */
interface Role {
  readonly key: string;
  readonly name: string;
  readonly mode: OpenMode;
}

const INPUT: Role = { key: '_IO_input', name: 'input', mode: 'r' };
const OUTPUT: Role = { key: '_IO_output', name: 'output', mode: 'w' };

export function openIo(vm: Vm): void {
  const { stdin, stdout, stderr, files, shell } = vm.host;
  if (stdout === undefined) return;
  const io = new Io(vm);
  const library = openLibrary(vm, 'io', {
    close: (vm, args) => close(vm, args.length === 0 ? [vm.registry.getField(OUTPUT.key)] : args),
    flush: () => flush(io.defaultFile(OUTPUT)),
    input: (_vm, args) => io.choose(INPUT, args),
    lines: (_vm, args) => io.lines(args),
    output: (_vm, args) => io.choose(OUTPUT, args),
    read: (vm, args) => readFormats(vm, io.defaultFile(INPUT), args, 1),
    type: (_vm, args) => fileType(checkAny(args, 1)),
    write: (vm, args) => writeValues(io.defaultFile(OUTPUT), args, 1) ?? vm.registry.getField(OUTPUT.key),
  });
  if (files !== undefined) {
    addFunctions(library, 'io.', {
      open: (_vm, args) => io.open(files, args),
      tmpfile: () => attempt(() => io.adopt(files.openTemporary())),
    });
  }
  if (shell !== undefined) addFunctions(library, 'io.', { popen: (_vm, args) => io.popen(shell, args) });
  library.setField('stdin', io.standard(stdin));
  library.setField('stdout', io.standard(stdout));
  library.setField('stderr', io.standard(stderr));
  vm.registry.setField(INPUT.key, library.getField('stdin'));
  vm.registry.setField(OUTPUT.key, library.getField('stdout'));
}

function fileType(value: Value): string | undefined {
  if (!isFileHandle(value)) return undefined;
  return value.payload.file === null ? 'closed file' : 'file';
}

/** The functions that make handles, or use the default ones. */
class Io {
  private readonly vm: Vm;
  private readonly metatable: Table;

  constructor(vm: Vm) {
    this.vm = vm;
    this.metatable = createFileMetatable(vm);
  }

  standard(file: HostFile | undefined): FileHandle | undefined {
    return file === undefined ? undefined : new Userdata(new FileState(file, true), this.metatable);
  }

  adopt(file: HostFile): FileHandle {
    const handle = new Userdata(new FileState(file, false), this.metatable);
    this.vm.collector.markForFinalization(handle);
    this.vm.heap.reserve(1, FILE_BYTES);
    return handle;
  }

  defaultFile({ key, name }: Role): HostFile {
    const handle = this.vm.registry.getField(key);
    if (isFileHandle(handle) && handle.payload.file !== null) return handle.payload.file;
    throw runtimeError(`standard ${name} file is closed`);
  }

  /** `io.input` and `io.output` */
  choose({ key, mode }: Role, args: Value[]): Value {
    const { registry } = this.vm;
    if (typeof args[0] === 'string' || isNumber(args[0])) {
      registry.setField(key, this.openOrFail(checkString(args, 1), mode));
    } else if (!isAbsent(args, 1)) {
      checkFile(args);
      registry.setField(key, args[0]);
    }
    return registry.getField(key);
  }

  lines(args: Value[]): Value {
    if (!isAbsent(args, 1)) return linesIterator(this.openOrFail(checkString(args, 1), 'r'), args, true);
    args[0] = this.vm.registry.getField(INPUT.key);
    checkFile(args);
    return linesIterator(checkHandle(args), args, false);
  }

  open(files: FileSystem, args: Value[]): Results {
    const path = checkString(args, 1);
    const mode = OPEN_MODE.exec(optString(args, 2, 'r'))?.[1] as OpenMode | undefined;
    if (mode === undefined) throw argumentError(2, 'invalid mode');
    return attempt(() => this.adopt(files.open(path, mode)), path);
  }

  popen(shell: Shell, args: Value[]): Results {
    const command = checkString(args, 1);
    const mode = optString(args, 2, 'r');
    if (mode !== 'r' && mode !== 'w') throw argumentError(2, 'invalid mode');
    return attempt(() => this.adopt(shell.openPipe(command, mode)), command);
  }

  private openOrFail(path: string, mode: OpenMode): FileHandle {
    const { files } = this.vm.host;
    if (files === undefined) throw runtimeError(`cannot open file '${path}' (this engine has no files)`);
    try {
      return this.adopt(files.open(path, mode));
    } catch (thrown) {
      throw thrown instanceof SystemError
        ? runtimeError(`cannot open file '${path}' (${thrown.message})`)
        : thrown;
    }
  }
}
