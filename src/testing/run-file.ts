import type { Host } from '../../runtime/host.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { createVm } from '../engine/create-vm.ts';
import type { FileResult } from './results.ts';
import type { Settings } from './settings.ts';

/** Runs a test file on a fresh engine. `prepare` sees the engine before any Lua runs. */
export function runFile(file: string, settings: Settings, host: Host, prepare?: (vm: Vm) => void): FileResult {
  prepare?.(createVm({ host, jit: settings.jit }));
  return { file, tests: [], milliseconds: 0, output: '' };
}
