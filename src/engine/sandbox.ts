/** What a new engine can reach. */
import type { Clock, Host } from '../../runtime/host.ts';
import { openLibraries } from '../../runtime/lib/index.ts';
import { addFunctions } from '../../runtime/lib/library.ts';
import { Table } from '../../runtime/values/table.ts';
import { NO_VALUES, type Value } from '../../runtime/values/value.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { ConsoleOutput, TextOutput } from './output.ts';
import type { EngineOptions, Grants } from './types.ts';

export function sandboxHost({ stdout, stderr, allow }: EngineOptions): Host {
  const system: Host = allow?.system?.host ?? {};
  const [output, errors] = [outputTo(stdout, 'log'), outputTo(stderr, 'error')];
  return {
    clock: universalClock(),
    ...system,
    stdout: output,
    stderr: errors,
    flush: (): void => {
      output.flush?.();
      errors.flush?.();
      system.flush?.();
    },
  };
}

function outputTo(sink: EngineOptions['stdout'], method: 'log' | 'error'): NonNullable<Host['stdout']> {
  return sink === undefined ? new ConsoleOutput(method) : new TextOutput(sink);
}

/** Tells nothing of the machine: the zone is UTC, and `os.clock` counts whole milliseconds of the engine's age. */
function universalClock(): Clock {
  const start = performance.now();
  return {
    now: () => Math.floor(Date.now() / 1000),
    processorSeconds: () => Math.floor(performance.now() - start) / 1000,
    utcOffset: () => 0,
    zoneName: () => 'UTC',
  };
}

export function openSandbox(vm: Vm, { debug = false, binaryChunks = false }: Grants = {}): void {
  openLibraries(vm, { withoutDebug: !debug, textOnly: !binaryChunks });
  library(vm, 'os').setField('exit', undefined);
  if (!debug) {
    const nothing = (): Value[] => NO_VALUES;
    const inert = { verbosity: (): Value => 0, validation: (): Value => false };
    addFunctions(library(vm, 'ravi'), 'ravi.', { ...inert, dumpir: nothing, dumpasm: nothing });
  }
  if (vm.host.files === undefined) {
    library(vm, 'package').setField('path', '');
    library(vm, 'package').setField('cpath', '');
  }
}

export function library(vm: Vm, name: string): Table {
  const table = vm.loaded.getField(name);
  if (!(table instanceof Table)) throw new Error(`the ${name} library is not open`);
  return table;
}
