import { undump } from '../bytecode/undump.ts';
import { shortSource, type Prototype } from '../bytecode/prototype.ts';
import { BINARY_CHUNK_MARK } from '../source-file.ts';
import { Cell, type Closure } from '../values/functions.ts';
import type { Value } from '../values/value.ts';
import { Routine } from './routine.ts';
import { defaultValue } from './type-checks.ts';
import type { Vm } from './vm.ts';

const TREE_BYTES_PER_CHARACTER = 40;

/** A function for source text or dumped bytecode, or the message that `load` gives. */
export function loadChunk(
  vm: Vm,
  chunk: string,
  chunkName: string,
  mode: string,
  environment: Value,
): Closure | string {
  const kind = chunk.startsWith(BINARY_CHUNK_MARK) ? 'binary' : 'text';
  if (!mode.includes(kind[0])) return `attempt to load a ${kind} chunk (mode is '${mode}')`;
  // Compiling cannot be interrupted, so a chunk whose tree would not fit is refused beforehand.
  if (kind === 'text') vm.meter?.claim(chunk.length * TREE_BYTES_PER_CHARACTER);
  const prototype =
    kind === 'binary'
      ? undump(chunk, chunkName)
      : (vm.compiler?.(chunk, chunkName) ?? `${shortSource(chunkName)}: this engine has no compiler`);
  if (typeof prototype === 'string') return prototype;
  vm.heap.reserve(chunk.length, 8);
  return instantiate(vm, prototype, environment);
}

function instantiate(vm: Vm, prototype: Prototype, environment: Value): Closure {
  const cells = prototype.upvalues.map(({ type }, index) => {
    if (type === null) return new Cell(index === 0 ? environment : undefined);
    return new Cell(defaultValue(vm, type));
  });
  const routine = new Routine(vm, prototype);
  vm.observers?.counts?.noteLoad(routine);
  return routine.instantiate(cells);
}
