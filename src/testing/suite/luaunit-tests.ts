/** Finds luaunit's tests, and adds them to the file's group: a class is a group, and its methods are tests. */
import { decodeText } from '../../../runtime/values/bytes.ts';
import { Closure } from '../../../runtime/values/functions.ts';
import { Table } from '../../../runtime/values/table.ts';
import { entries } from '../../../runtime/values/traversal.ts';
import { isFunction, NO_VALUES, typeName, type Value } from '../../../runtime/values/value.ts';
import { LuaError } from '../../../runtime/vm/errors.ts';
import { getIndex } from '../../../runtime/vm/indexing.ts';
import { settle, type Task } from '../../../runtime/vm/tasks.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { placeOfFunction } from './problems.ts';
import type { FileSession } from './session.ts';
import { Group, Test, type HookKind, type Step } from './tree.ts';

type Named = readonly [name: string, value: Value];
/** Of the spellings of a hook, the first that is a function counts. */
type HookNames = readonly (readonly [kind: HookKind, spellings: readonly string[]])[];

const TEST_NAME = /^test/i;
const CLASS_HOOKS: HookNames = [
  ['lazy_setup', ['setupClass']],
  ['before_each', ['setUp', 'Setup', 'setup', 'SetUp']],
  ['after_each', ['tearDown', 'TearDown', 'teardown', 'Teardown']],
  ['lazy_teardown', ['teardownClass']],
];
const SUITE_HOOKS = new Map<string, HookKind>([
  ['setupSuite', 'lazy_setup'],
  ['teardownSuite', 'lazy_teardown'],
]);

/** A file in busted's style has none unless it asks, so that its helpers may have any name. */
export function* addLuaunitTests(session: FileSession, file: Group): Task {
  const { vm, luaunitRequest } = session;
  if (luaunitRequest === undefined && file.children.length + file.hooks.length > 0) return NO_VALUES;
  session.scopes.makePlain();
  const instances = luaunitRequest?.instances;
  const listed = instances instanceof Table ? listedInstances(instances) : undefined;
  const found =
    listed ?? testFields(vm.globals).filter(([, value]) => isGlobalTest(value, luaunitRequest !== undefined));

  for (const [name, value] of found) {
    if (SUITE_HOOKS.has(name)) continue;
    if (value instanceof Table) yield* addClass(vm, file, name, value);
    else if (isFunction(value)) new Test(file, decodeText(name), stepOf(value, []));
    else
      throw new LuaError(
        `luaunit's test '${name}' must be a table or a function, not a ${typeName(value)} value`,
      );
  }
  for (const [name, kind] of SUITE_HOOKS) {
    const callee = listed?.find(([listedName]) => listedName === name)?.[1] ?? vm.globals.getField(name);
    if (isFunction(callee)) file.hooks.push({ ...stepOf(callee, []), kind, name, canFail: true });
  }
  return NO_VALUES;
}

/** In a script that never asked for luaunit, a function with parameters is a helper. */
function isGlobalTest(value: Value, isRequested: boolean): boolean {
  if (value instanceof Closure) return isRequested || value.routine.parameterCount === 0;
  return value instanceof Table || isFunction(value);
}

function listedInstances(list: Table): Named[] {
  return Array.from({ length: list.length }, (_, index) => {
    const pair = list.getNumeric(index + 1);
    const name = pair instanceof Table ? pair.getNumeric(1) : undefined;
    if (pair instanceof Table && typeof name === 'string') return [name, pair.getNumeric(2)];
    throw new LuaError(`luaunit's instance ${index + 1} must be a pair of a name and a test`);
  });
}

/** In order of name. */
function testFields(table: Table): Named[] {
  return [...entries(table)]
    .filter((entry): entry is [string, Value] => typeof entry[0] === 'string' && TEST_NAME.test(entry[0]))
    .sort(([left], [right]) => (left < right ? -1 : 1));
}

function stepOf(callee: Value, args: Value[]): Step {
  return { callee, args, place: placeOfFunction(callee) };
}

/** A name such as `TestStack.testPop` stands for that method alone. */
function* addClass(vm: Vm, file: Group, name: string, instance: Table): Task<void> {
  const [, className = name, onlyMethod] = /^(.*?)\.(.*)$/s.exec(name) ?? [];
  const methods: Named[] =
    onlyMethod === undefined
      ? testFields(instance).filter(([, value]) => isFunction(value))
      : [[onlyMethod, yield* settle(getIndex(vm, instance, onlyMethod, vm.depth))]];
  if (methods.length === 0) return;
  const last = file.children.at(-1);
  const isContinued =
    last instanceof Group && last.body.args[0] === instance && last.path[0] === decodeText(className);
  const group = isContinued ? last : yield* classGroup(vm, file, className, instance);
  for (const [methodName, method] of methods) {
    if (!isFunction(method))
      throw new LuaError(`luaunit's class '${className}' has no method '${methodName}'`);
    new Test(group, decodeText(methodName), stepOf(method, [instance]));
  }
}

function* classGroup(vm: Vm, file: Group, className: string, instance: Table): Task<Group> {
  const group = new Group(file, decodeText(className), stepOf(undefined, [instance]));
  for (const [kind, spellings] of CLASS_HOOKS) {
    for (const name of spellings) {
      const callee = yield* settle(getIndex(vm, instance, name, vm.depth));
      if (!isFunction(callee)) continue;
      group.hooks.push({ ...stepOf(callee, [instance]), kind, name, canFail: true });
      break;
    }
  }
  return group;
}
