/** Errors on their way between JavaScript and Lua. */
import { decodeText, encodeText } from '../../runtime/values/bytes.ts';
import type { Value } from '../../runtime/values/value.ts';
import { LuaError as RaisedError, runtimeError } from '../../runtime/vm/errors.ts';
import type { HostCallResult } from '../../runtime/vm/host-calls.ts';
import { LimitExceeded } from '../../runtime/vm/meter.ts';
import type { Bridge } from './bridge.ts';
import { LuaError } from './errors.ts';
import { fromLua } from './from-lua.ts';

const REMEMBERED_THROWS = 16;

export class Crossings {
  private readonly bridge: Bridge;
  /** Scripts expect an error to be a string, which has no identity. So a cause is found again by its text. */
  private recent: { readonly error: Value; readonly thrown: unknown }[] = [];
  private readonly originals = new WeakMap<LuaError, Value>();

  constructor(bridge: Bridge) {
    this.bridge = bridge;
  }

  /** What a host function threw, for a built-in to throw. */
  toLua(thrown: unknown): RaisedError | LimitExceeded {
    if (thrown instanceof RaisedError || thrown instanceof LimitExceeded) return thrown;
    const isOwn = thrown instanceof LuaError && this.originals.has(thrown);
    const error = isOwn ? this.originals.get(thrown) : encodeText(messageOf(thrown));
    if (this.recent.unshift({ error, thrown }) > REMEMBERED_THROWS) this.recent.pop();
    return !isOwn && typeof error === 'string' ? runtimeError(error) : new RaisedError(error);
  }

  toHost({ error, message, traceback }: HostCallResult & { ok: false }): LuaError {
    const origin = this.recent.find((crossed) => isSameError(error, crossed.error));
    const { run, roots } = this.bridge.vm;
    if (run === null && roots.size === 0) this.forget();
    const converted = new LuaError(decodeText(message), {
      value: fromLua(this.bridge, error),
      traceback: decodeText(traceback),
      ...(origin && { cause: origin.thrown }),
    });
    this.originals.set(converted, error);
    return converted;
  }

  forget(): void {
    if (this.recent.length > 0) this.recent = [];
  }
}

/** Raising a message again puts a position before it. */
function isSameError(error: Value, earlier: Value): boolean {
  if (error === earlier) return true;
  return typeof error === 'string' && typeof earlier === 'string' && error.endsWith(`: ${earlier}`);
}

function messageOf(thrown: unknown): string {
  if (typeof thrown !== 'object' || thrown === null) return String(thrown);
  return 'message' in thrown && typeof thrown.message === 'string' ? thrown.message : 'host function failed';
}
