import type { Vm } from '../vm/vm.ts';
import { openBase } from './base.ts';
import { openBit32 } from './compatibility.ts';
import { openCoroutine } from './coroutine.ts';
import { openDebug } from './debug.ts';
import { openCollectGarbage } from './gc.ts';
import { openIo } from './io/io.ts';
import { openLoading } from './loading.ts';
import { openMath } from './math.ts';
import { openOs } from './os/os.ts';
import { openPackage } from './package.ts';
import { openRavi } from './ravi.ts';
import { openString } from './string/string.ts';
import { openTable } from './table/table.ts';
import { openUjit } from './ujit/ujit.ts';
import { openUtf8 } from './utf8.ts';

export interface LibraryOptions {
  /** `package.path` and `package.cpath` take no account of environment variables. */
  readonly ignoreEnvironment?: boolean;
  readonly withoutDebug?: boolean;
  /** Nothing loads a binary chunk, whose bytecode is taken on trust. */
  readonly textOnly?: boolean;
}

/** Opens every library, as far as the engine's host supports it. */
export function openLibraries(vm: Vm, options: LibraryOptions = {}): void {
  const textOnly = options.textOnly ?? false;
  openBase(vm);
  openLoading(vm, textOnly);
  openCollectGarbage(vm);
  openPackage(vm, options.ignoreEnvironment ?? false, textOnly);
  openCoroutine(vm);
  openTable(vm);
  openIo(vm);
  openOs(vm);
  openString(vm);
  openMath(vm);
  openUtf8(vm);
  openBit32(vm);
  if (options.withoutDebug !== true) openDebug(vm);
  openRavi(vm);
  openUjit(vm, options.withoutDebug ?? false);
}
