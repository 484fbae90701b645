import { Meter } from '../../../runtime/vm/meter.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';

/** Calls `look` every few milliseconds while Lua code runs. That says whether compiled code is to be left. */
export class PollingMeter extends Meter {
  private wantsInterpreter = false;

  constructor(vm: Vm, look: () => boolean) {
    super(vm, {});
    this.onPoll = (): void => {
      this.wantsInterpreter = look();
      if (this.wantsInterpreter) vm.heap.demandAttention();
    };
  }

  override poll(): void {
    super.poll();
    // A compiled loop leaves only if it finds the steps spent, and the built-ins that it calls renew them.
    if (this.wantsInterpreter) this.steps = -1;
  }
}
