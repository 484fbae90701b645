/** Coroutines as the protocol's threads, and their frames. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { Closure } from '../../../runtime/values/functions.ts';
import type { Thread } from '../../../runtime/values/thread.ts';
import { isVisible, LuaFrame, type Frame } from '../../../runtime/vm/frames.ts';
import { functionName } from '../../../runtime/vm/function-names.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { MAIN_THREAD_ID } from '../messages.ts';

export const MAIN_THREAD: DebugProtocol.Thread = { id: MAIN_THREAD_ID, name: 'main' };

/** Innermost first, with the runtime's own. */
export function* framesOf(thread: Thread): Generator<Frame> {
  for (let frame = thread.top; frame !== null; frame = frame.parent) yield frame;
}

/** The built-in through which the host calls the program. */
export function isHostFrame(frame: Frame): boolean {
  return !(frame instanceof LuaFrame) && frame.native?.name === 'host';
}

/** A stack starts at Lua code: the call of `error` or `yield` says more than the built-in would. */
export function shownFrames(thread: Thread): Frame[] {
  const frames = [...framesOf(thread)].filter((frame) => isVisible(frame) && !isHostFrame(frame));
  const first = frames.findIndex((frame) => frame instanceof LuaFrame);
  return frames.slice(Math.max(first, 0));
}

export function frameName(frame: Frame): string {
  return decodeText(
    frame instanceof LuaFrame ? functionName(frame.closure.routine) : (frame.native?.name ?? '?'),
  );
}

/** A coroutine keeps its number from stop to stop. */
export class ThreadNumbers {
  private readonly numbers = new WeakMap<Thread, number>();
  private last = MAIN_THREAD_ID;

  constructor(private readonly vm: Vm) {
    this.numbers.set(vm.mainThread, MAIN_THREAD_ID);
  }

  of(thread: Thread): number {
    if (!this.numbers.has(thread)) this.numbers.set(thread, ++this.last);
    return this.numbers.get(thread) as number;
  }

  /** Searching the heap at a stop spares the running program any bookkeeping. */
  findLive(): Map<number, Thread> {
    const live = this.vm.collector.takeCensus().threads.filter(({ status }) => status !== 'dead');
    const numbered = live.map((thread): [number, Thread] => [this.of(thread), thread]);
    return new Map(numbered.sort(([left], [right]) => left - right));
  }

  describe(thread: Thread): DebugProtocol.Thread {
    if (thread === this.vm.mainThread) return MAIN_THREAD;
    const id = this.of(thread);
    const outermost = shownFrames(thread).at(-1);
    const unstarted = thread.body instanceof Closure ? decodeText(functionName(thread.body.routine)) : '?';
    return {
      id,
      name: `coroutine ${id}: ${outermost ? frameName(outermost) : unstarted} (${thread.status})`,
    };
  }
}
