/** What rewritten asserts call. Lua's collector does not see the recorded values, so they keep nothing alive. */
import { addFunctions } from '../../../runtime/lib/library.ts';
import { Native } from '../../../runtime/values/functions.ts';
import { Userdata } from '../../../runtime/values/userdata.ts';
import { isTruthy, type Value } from '../../../runtime/values/value.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import type { Session } from '../kit.ts';
import { errorOf } from './known-asserts.ts';
import { explain, type Observation, type Sides } from './explanation.ts';

export const RECORDER_MODULE = 'ravic.asserts';

/** The assert that one call of a function is evaluating. An error there ends the call, so nothing is left over. */
class Recording {
  observations: Observation[] = [];
  /** Operands of the `==` operators that are under way. */
  sides: Value[] = [];
  unequal: Sides | undefined = undefined;

  add(label: Value, value: Value): void {
    if (typeof label === 'string') this.observations.push([label, value]);
  }

  /** The arguments are the recorder, an operator's label and result, and then those of its locals. */
  addResult(args: Value[]): Value {
    for (let index = 3; index < args.length; index += 2) this.add(args[index], args[index + 1]);
    this.add(args[1], args[2]);
    return args[2];
  }

  clear(): void {
    this.observations = [];
    this.unequal = undefined;
  }
}

function recordingOf(args: Value[]): Recording {
  return (args[0] as Userdata<Recording>).payload;
}

/** Gives the function that makes a recorder. */
export function openRecorders(vm: Vm, session: Session): Value {
  const metatable = vm.heap.newTable();
  metatable.setField('__index', metatable);
  addFunctions(metatable, 'recorder.', {
    // note(label, value) gives the recorder.
    note: (_vm, args) => {
      recordingOf(args).add(args[1], args[2]);
      return args[0];
    },
    // pass(label, ...) gives all the values.
    pass: (_vm, args) => {
      recordingOf(args).add(args[1], args[2]);
      return args.length === 3 ? args[2] : args.slice(2);
    },
    // box(label, key, value) gives a table that has the value at `[key]` and at `._ENV[key]`.
    box: ({ heap }, args) => {
      recordingOf(args).add(args[1], args[3]);
      const box = heap.newTable();
      box.setField('_ENV', box);
      box.set(args[2], args[3]);
      return box;
    },
    result: (_vm, args) => recordingOf(args).addResult(args),
    side: (_vm, args) => {
      recordingOf(args).sides.push(args[1]);
      return args[1];
    },
    equal: (_vm, args) => {
      const recording = recordingOf(args);
      const right = recording.sides.pop();
      // A left side that stayed in place comes with the result.
      const left = args.length > 3 ? args[4] : recording.sides.pop();
      recording.unequal = isTruthy(args[2]) ? undefined : [left, right];
      return recording.addResult(args);
    },
    // check(heading, assert, ...) gives all the values, or raises the error that `assert` is about to.
    check: (vm, args) => {
      const recording = recordingOf(args);
      const values = args.slice(3);
      const message = isTruthy(values[0]) ? null : errorOf(args[2], values);
      const { observations, unequal } = recording;
      recording.clear();
      if (message === null) return values;
      return vm.raise(session.fail(message, 1, explain(vm, String(args[1]), observations, unequal)));
    },
  });
  return new Native('recorder', () => new Userdata(new Recording(), metatable), [metatable]);
}
