import { MAX_CALL_DEPTH } from '../limits.ts';
import type { Frame, LuaFrame, NativeFrame } from '../vm/frames.ts';
import type { Hook } from '../vm/hooks.ts';
import type { Value } from './value.ts';

export type ThreadStatus = 'suspended' | 'running' | 'normal' | 'dead';

export class Thread {
  status: ThreadStatus = 'suspended';
  /** The function to call at the first resume. */
  body: Value;
  /** The innermost heap frame. While the thread runs, more frames may be on the JavaScript stack. */
  top: Frame | null = null;
  /** The outermost frame that a yield cannot cross. */
  barrier: NativeFrame | null = null;
  /** Raised while a stack overflow is handled, so that the handler has room to run. */
  levelLimit = MAX_CALL_DEPTH;
  /** The thread that resumed this one, while it runs. */
  resumer: Thread | null = null;
  /** How many resumers are waiting below it. */
  nesting = 0;
  hook: Hook | null = null;
  /** No hook is called from within a hook or a finalizer. */
  isInHook = false;
  /** The frame whose hooks have run for the instruction that it is about to start. */
  hookedFrame: LuaFrame | null = null;
  mark = 0;

  constructor(body: Value) {
    this.body = body;
  }
}
