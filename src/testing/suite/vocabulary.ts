/** Gives a test file its globals, and the modules `busted`, `busted.runner` and `ravic.test`. */
import { addFunctions } from '../../../runtime/lib/library.ts';
import { Native } from '../../../runtime/values/functions.ts';
import { float } from '../../../runtime/values/numbers.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { NO_VALUES, type Value } from '../../../runtime/values/value.ts';
import { runtimeError } from '../../../runtime/vm/errors.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import type { Kit } from '../kit.ts';
import { Declarations } from './declarations.ts';
import type { FileSession } from './session.ts';
import { checkSeconds, fail, openTestModule } from './test-module.ts';

/** The version whose behaviour is followed. */
const BUSTED_VERSION = '2.1.1';
/** The globals of the kits that busted has too. */
const BUSTED_GLOBALS = ['assert', 'spy', 'stub', 'mock', 'match'];
/** Between looks at the time limit. */
const LONGEST_NAP_MS = 20;

export function installVocabulary(session: FileSession, kits: readonly Kit[]): void {
  const { modules, scopes } = session;
  for (const [word, value] of new Declarations(session).words)
    scopes.provided.set(word, { read: () => value, isDominant: true });

  const natives: Kit['natives'] = {
    'ravic.test': () => openTestModule(session),
    busted: () => openBusted(session),
    // A file that can run by itself starts with a call of this.
    'busted.runner': () => new Native('busted.runner', () => NO_VALUES),
  };
  const own: Kit = { natives };
  for (const kit of [own, ...kits]) {
    modules.add(kit, session);
    for (const [name, module] of Object.entries(kit.globals ?? {}))
      scopes.provided.set(name, {
        read: () => modules.require(module),
        isDominant: BUSTED_GLOBALS.includes(name),
      });
  }
  modules.beforeLoad = (name): void => {
    if (name === 'luaunit') scopes.makePlain();
  };
}

/** How a required module reaches what is global in a test file. */
function openBusted(session: FileSession): Table {
  const { vm, scopes } = session;
  const module = vm.heap.newTable();
  module.setField('version', BUSTED_VERSION);
  addFunctions(module, 'busted.', {
    fail: (_, args) => fail(session, args),
    gettime: () => float(Date.now() / 1000),
    monotime: () => float(performance.now() / 1000),
    sleep,
    publish: refuseEvents,
    subscribe: refuseEvents,
  });
  const metatable = vm.heap.newTable();
  addFunctions(metatable, 'busted.', { __index: (_, [, name]) => scopes.provided.get(name)?.read() });
  module.setMetatable(metatable);
  return module;
}

function refuseEvents(): never {
  throw runtimeError("ravic test does not have busted's events");
}

function sleep(vm: Vm, args: Value[]): Value[] {
  const end = performance.now() + checkSeconds(args) * 1000;
  const neverSet = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  while (performance.now() < end) {
    Atomics.wait(neverSet, 0, 0, Math.min(end - performance.now(), LONGEST_NAP_MS));
    vm.meter?.poll();
  }
  return NO_VALUES;
}
