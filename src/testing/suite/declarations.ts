/** `describe`, `it`, the hooks, and the rest of busted's vocabulary. */
import { checkFunction, checkTable, typeError } from '../../../runtime/lib/arguments.ts';
import { addFunctions } from '../../../runtime/lib/library.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { Closure, Native } from '../../../runtime/values/functions.ts';
import { coerceToNumber } from '../../../runtime/values/number-text.ts';
import { toDouble } from '../../../runtime/values/numbers.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { isFunction, isTruthy, NO_VALUES, type AnyTable, type Value } from '../../../runtime/values/value.ts';
import { argumentError, runtimeError } from '../../../runtime/vm/errors.ts';
import { Event, metamethodOf } from '../../../runtime/vm/metamethods.ts';
import type { NativeResult } from '../../../runtime/vm/suspension.ts';
import { runTask, type Task } from '../../../runtime/vm/tasks.ts';
import type { Place } from '../results.ts';
import { casesOf, textOf } from './cases.ts';
import { innermostPlace, placeOfFunction, userLevels } from './problems.ts';
import type { FileSession } from './session.ts';
import { asynchronous, skip } from './test-module.ts';
import { Group, HOOK_KINDS, Test, type HookKind, type Insulation, type Marks } from './tree.ts';

/** A declaring word with its modifiers, such as `it.only.each(rows)`. */
interface Form {
  readonly word: string;
  /** Only a group has one. */
  readonly insulation?: Insulation;
  readonly marks: Marks;
  readonly isAsynchronous?: boolean;
  readonly rows?: AnyTable;
}

const GROUP_WORDS: Readonly<Record<string, Insulation>> = {
  describe: 'none',
  context: 'none',
  insulate: 'insulate',
  expose: 'expose',
};
const TEST_WORDS = ['it', 'spec', 'test'];
const HOOK_WORDS: readonly (readonly [word: string, kind: HookKind])[] = [
  ...HOOK_KINDS.map((kind) => [kind, kind] as const),
  ['strict_setup', 'setup'],
  ['strict_teardown', 'teardown'],
];
const MODIFIERS = new Map<Value, Marks>([
  ['skip', { isSkipped: true }],
  ['only', { isFocused: true }],
  ['fails', { isExpectedToFail: true }],
]);
/** Groups that declare themselves without end would use up the JavaScript stack. */
const MAX_GROUP_DEPTH = 200;

export class Declarations {
  readonly words = new Map<string, Value>();
  private readonly session: FileSession;

  constructor(session: FileSession) {
    this.session = session;
    const { words } = this;
    const define = (word: string, body: (args: Value[]) => NativeResult): void =>
      void words.set(word, new Native(word, (_, args) => body(args)));
    for (const [word, insulation] of Object.entries(GROUP_WORDS))
      words.set(word, this.declarer({ word, insulation, marks: {} }));
    for (const word of TEST_WORDS) words.set(word, this.declarer({ word, marks: {} }));
    for (const [word, kind] of HOOK_WORDS) define(word, (args) => this.addHook(word, kind, args));
    define('pending', (args) => this.pending(args));
    define('finally', (args) => this.addFinalizer(args));
    define('randomize', (args) => this.randomize(args));
  }

  /** A table that can be called, and whose fields are the same form with one more modifier. */
  private declarer(form: Form): Table {
    const { vm } = this.session;
    const metatable = vm.heap.newTable();
    addFunctions(metatable, `${form.word}.`, {
      __call: (_, args) => runTask(vm, this.declare(form, args.slice(1))),
      __index: (_, [, modifier]) => this.modified(form, modifier),
    });
    metatable.setField('rows', form.rows);
    const declarer = vm.heap.newTable();
    declarer.setMetatable(metatable);
    return declarer;
  }

  private modified(form: Form, modifier: Value): Value {
    const marks = MODIFIERS.get(modifier);
    if (marks !== undefined) return this.declarer({ ...form, marks: { ...form.marks, ...marks } });
    if (modifier === 'async' && form.insulation === undefined)
      return this.declarer({ ...form, isAsynchronous: true });
    if (modifier !== 'each') return undefined;
    return new Native(`${form.word}.each`, (_, args) => {
      const rows = checkTable(args, 1);
      if (rows.length === 0) throw argumentError(1, 'the list of cases is empty');
      return this.declarer({ ...form, rows });
    });
  }

  private *declare(form: Form, args: Value[]): Task {
    const { session } = this;
    const { vm } = session;
    const parent = this.openGroup(form.word);
    const [title, callee, reason] = isFunction(args[0]) ? [undefined, ...args] : args;
    // As in `it "adds" (function() ... end)`.
    if (callee === undefined && !form.marks.isSkipped)
      return new Native(form.word, (_, rest) =>
        runTask(vm, this.declare(form, [title, checkFunction(rest, 1)])),
      );
    if (!form.marks.isSkipped) this.checkCallable([title, callee], 2);
    if (parent.path.length >= MAX_GROUP_DEPTH)
      throw runtimeError(`groups are nested more than ${MAX_GROUP_DEPTH} deep`);

    const place = yield* this.placeOfDeclaration(callee);
    const template = textOf(vm, title ?? form.word);
    const marks = typeof reason === 'string' ? { ...form.marks, reason: decodeText(reason) } : form.marks;
    session.hasFocus ||= marks.isFocused === true;
    for (const { name, args } of form.rows
      ? casesOf(vm, form.rows, template)
      : [{ name: template, args: [] }]) {
      const isAsynchronous =
        form.isAsynchronous || (form.insulation === undefined && takesDone(callee, args));
      const body = { callee: isAsynchronous ? asynchronous(session, callee) : callee, args, place };
      if (form.insulation === undefined) new Test(parent, decodeText(name), body, marks);
      else new Group(parent, decodeText(name), body, marks).insulation = form.insulation;
    }
    return NO_VALUES;
  }

  /** A hook may have a name before its function. */
  private addHook(word: string, kind: HookKind, args: Value[]): NativeResult {
    const group = this.openGroup(word);
    const callee = this.checkCallable(args, args[1] === undefined ? 1 : 2);
    group.hooks.push({ kind, name: word, callee, args: [], place: placeOfFunction(callee), canFail: false });
    return NO_VALUES;
  }

  private pending(args: Value[]): NativeResult {
    const { session } = this;
    if (session.phase === 'test') return skip(session, args[0]);
    const [title, callee] = args;
    return runTask(
      session.vm,
      this.declare({ word: 'pending', marks: { isSkipped: true } }, [title, callee]),
    );
  }

  private addFinalizer(args: Value[]): NativeResult {
    const { block, phase } = this.session;
    if (phase !== 'test' || !(block instanceof Test))
      throw runtimeError("'finally' can be used only inside a test");
    block.finalizers.push(this.checkCallable(args, 1));
    return NO_VALUES;
  }

  /** Takes nothing, a seed, or whether to shuffle and a seed. */
  private randomize(args: Value[]): NativeResult {
    const seed = coerceToNumber(args[0]) ?? coerceToNumber(args[1]) ?? this.session.seed;
    this.openGroup('randomize').orderSeed =
      args.length === 0 || isTruthy(args[0]) ? toDouble(seed) | 0 : null;
    return NO_VALUES;
  }

  private openGroup(word: string): Group {
    const { block, phase } = this.session;
    if (phase === 'declaring' && block instanceof Group) return block;
    throw runtimeError(`'${word}' cannot be used inside a test or a hook`);
  }

  private checkCallable(args: Value[], position: number): Value {
    const value = args[position - 1];
    if (isFunction(value) || metamethodOf(this.session.vm, value, Event.Call) !== undefined) return value;
    throw typeError(args, position, 'function');
  }

  private *placeOfDeclaration(callee: Value): Task<Place | undefined> {
    return innermostPlace(yield* userLevels(this.session.vm, 1)) ?? placeOfFunction(callee);
  }
}

/** Only that name counts, since suites have tests with a parameter that gets nothing. */
function takesDone(callee: Value, args: readonly Value[]): boolean {
  if (!(callee instanceof Closure)) return false;
  const { parameterCount, locals } = callee.routine.prototype;
  return parameterCount > args.length && locals[args.length]?.name === 'done';
}
