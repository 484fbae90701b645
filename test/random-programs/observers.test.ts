/** Coverage, the profilers and the debugger must see the same in compiled code as in the interpreter. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode, Op } from '../../runtime/bytecode/opcodes.ts';
import { AllocationLedger } from '../../runtime/tools/allocation-ledger.ts';
import { coverageOf } from '../../runtime/tools/coverage.ts';
import { ExecutionCounts } from '../../runtime/tools/execution-counts.ts';
import { lcovText } from '../../runtime/tools/lcov.ts';
import { Places } from '../../runtime/tools/places.ts';
import { StackMirror } from '../../runtime/tools/stack-mirror.ts';
import { Assumption } from '../../runtime/values/watch.ts';
import type { LuaFrame } from '../../runtime/vm/frames.ts';
import { setObservers, type Traps } from '../../runtime/vm/observers.ts';
import type { Routine } from '../../runtime/vm/routine.ts';
import { unwindAll } from '../../runtime/vm/tasks.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { generate } from './generate.ts';
import { COMPILED_TIERS, INTERPRETER, runOnTier, type Tier } from './tiers.ts';

const COUNT = Number(process.env.RANDOM_PROGRAMS ?? 40);
const CHUNK = { chunkName: '@program' };

/** Stops before every seventh instruction. */
function trapsNoting(vm: Vm, stops: string[]): Traps {
  const stay = new Assumption('');
  let stopped: LuaFrame | null = null;
  const isSetAt = ({ code }: Routine, pc: number) => pc % 7 === 3 && decode(code, pc - 1).op !== Op.TailCall;
  function* stop(frame: LuaFrame) {
    yield* unwindAll(vm);
    stops.push(`${frame.closure.routine.prototype.firstLine}:${frame.pc}`);
    stopped = frame;
    return [];
  }
  return {
    beforeInstruction(frame) {
      const hasStopped = stopped === frame;
      stopped = null;
      return isSetAt(frame.closure.routine, frame.pc) && !hasStopped ? stop(frame) : null;
    },
    beforeError: () => unwindAll(vm),
    isSetAt,
    stay: () => stay,
    interpretsCalls: false,
    interpretsLoops: () => false,
  };
}

function observe(text: string, tier: Tier, hasTraps: boolean) {
  const counts = new ExecutionCounts();
  const places = new Places();
  const mirror = new StackMirror(places);
  const stops: string[] = [];
  const printingLines: (number | undefined)[] = [];
  const prepare = (vm: Vm) => {
    const ledger = new AllocationLedger(vm.heap, places, Infinity);
    setObservers(vm, { counts, mirror, ledger, traps: hasTraps ? trapsNoting(vm, stops) : null });
    const stdout = vm.host.stdout!;
    const { write } = stdout;
    stdout.write = (bytes) => {
      const stack = [...mirror.cells.slice(1, mirror.cells[0] + 1)].flatMap(
        (place) => places.all[place].positions,
      );
      printingLines.push(stack.findLast(({ source }) => source !== '')?.line);
      write(bytes);
    };
  };
  const output = runOnTier(text, { ...tier, ...CHUNK, prepare });
  return {
    output,
    coverage: lcovText(coverageOf(counts.read(), counts)),
    stops,
    printingLines,
    top: mirror.cells[0],
  };
}

for (const hasTraps of [false, true]) {
  test(`every tier shows its observers the same, ${hasTraps ? 'with' : 'without'} breakpoints`, () => {
    for (let seed = 1; seed <= (hasTraps ? COUNT / 2 : COUNT); seed++) {
      const { text } = generate(seed);
      const expected = observe(text, INTERPRETER, hasTraps);
      assert.equal(expected.output, runOnTier(text, { ...INTERPRETER, ...CHUNK }), `seed ${seed}`);
      assert.equal(expected.top, 0);
      assert.match(expected.coverage, /^DA:\d+,[1-9]/m);
      assert.equal(expected.stops.length > 0, hasTraps);
      for (const tier of COMPILED_TIERS.slice(0, 2))
        assert.deepEqual(observe(text, tier, hasTraps), expected, `seed ${seed}, ${tier.name}`);
    }
  });
}
