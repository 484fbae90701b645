/** When hot code is worth compiling. Compiling is quick, but V8 then takes long to make the new code fast. */
import type { Routine } from '../../runtime/vm/routine.ts';
import { LoopSite } from '../../runtime/vm/sites.ts';

export const CALL_THRESHOLD = 100;
export const LOOP_THRESHOLD = 200;

/**
 * New code starts in V8's interpreter, so compiling what surrounds a compiled loop slows that loop for some
 * 20 ms. It is put off while the interpreter's share of the time, estimated over `SAMPLE` runs, is this small.
 */
const NEGLIGIBLE_SHARE = 0.1;
const SAMPLE = 50;
const MILLISECONDS_PER_INSTRUCTION = 30e-6;
/** Instructions that the interpreter runs meanwhile. */
const PATIENCE = 2_000_000;
/** Further runs before any code of a large program is compiled. */
const LARGE_PROGRAM_WAIT = 1000;

/** Follows one function or loop, from the end of its countdown. */
export class Wait {
  private sampledSince: number | undefined;
  private isOver = false;

  /** How many more runs the instructions from `start` to `end` should be interpreted for. */
  next(routine: Routine, start: number, end: number, isLargeProgram: boolean): number {
    if (this.isOver) return 0;
    if (this.sampledSince === undefined && hasCompiledLoop(routine, start, end)) {
      this.sampledSince = performance.now();
      return SAMPLE;
    }
    this.isOver = true;
    const size = end - start;
    const elapsed = performance.now() - (this.sampledSince ?? Infinity);
    if (SAMPLE * size * MILLISECONDS_PER_INSTRUCTION < elapsed * NEGLIGIBLE_SHARE && !isLargeProgram) {
      return Math.ceil(PATIENCE / size);
    }
    return isLargeProgram ? LARGE_PROGRAM_WAIT : 0;
  }
}

export function hasCompiledLoop({ sites }: Routine, start = 0, end = sites.length): boolean {
  return sites.slice(start, end).some((site) => site instanceof LoopSite && site.code !== null);
}
