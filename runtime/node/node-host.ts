import { ExitRequest, type Host } from '../host.ts';
import { decodeText, encodeText } from '../values/bytes.ts';
import { PendingOutput } from './buffered-file.ts';
import { builtinModule } from './builtin-modules.ts';
import { NODE_CLOCK } from './clock.ts';
import { NODE_DIRECTORIES } from './directories.ts';
import { NodeFileSystem } from './file-system.ts';
import { sample } from './sampler.ts';
import { NodeShell, type Surroundings } from './shell.ts';
import { openStandardStreams } from './standard-streams.ts';

/** A host with everything that the process can reach. Output is complete only after `flush`. */
export function createNodeHost(surroundings?: () => Surroundings): Required<Host> {
  const pending = new PendingOutput();
  return {
    ...openStandardStreams(pending),
    files: new NodeFileSystem(pending),
    directories: NODE_DIRECTORIES,
    shell: new NodeShell(pending, surroundings),
    clock: NODE_CLOCK,
    sampler: sample,
    environmentVariable,
    availableMemory,
    reclaimMemory,
    flush: () => flushToTheEnd(pending),
  };
}

function environmentVariable(name: string): string | undefined {
  const value: unknown = process.env[decodeText(name)];
  return typeof value === 'string' ? encodeText(value) : undefined;
}

/** V8 counts its young generation as available, though nothing can stay there. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;

/** Typed arrays live outside V8's heap, where only the machine or the container limits them. */
function availableMemory(): number {
  const heapRoom = builtinModule('node:v8').getHeapStatistics().total_available_size - YOUNG_GENERATION_BYTES;
  const machineRoom =
    'availableMemory' in process ? process.availableMemory() : builtinModule('node:os').freemem();
  return Math.min(heapRoom, machineRoom);
}

/** V8 gives its collector only to contexts that are made after the flag is set. */
function reclaimMemory(): void {
  builtinModule('node:v8').setFlagsFromString('--expose-gc');
  builtinModule('node:vm').runInNewContext('gc()');
}

/** The program is ending anyway, so a closed pipe must not keep the other files from being written. */
function flushToTheEnd(pending: PendingOutput): void {
  while (pending.files.size > 0) {
    try {
      pending.flushAll();
    } catch (thrown) {
      if (!(thrown instanceof ExitRequest)) throw thrown;
    }
  }
}
