import { SystemError } from '../../../runtime/host.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { interruptibly, type INTERRUPTED } from '../interruption.ts';
import { writeTo } from '../reporting.ts';

/** Bytes without the line end, or nothing at the end of the input. */
export type Line = string | undefined | typeof INTERRUPTED;

export interface LineSource {
  read(prompt: string): Line | Promise<Line>;
  close?(): void;
}

/** Lines without editing, from the buffer that `io.read` uses too. */
export function plainLines(vm: Vm): LineSource {
  function readLine(): string | undefined {
    try {
      const line = vm.host.stdin?.reader?.readLine();
      return line ? line.replace(/^\xef\xbb\xbf|\r?\n$/g, '') : undefined;
    } catch (thrown) {
      if (thrown instanceof SystemError) return undefined;
      throw thrown;
    }
  }
  return {
    read(prompt): Line {
      writeTo(vm.host.stdout, prompt);
      return interruptibly(vm, readLine);
    },
  };
}
