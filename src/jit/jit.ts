/** Decides what is compiled, and when its code is given up for a better one. */
import { shortSource } from '../../runtime/bytecode/prototype.ts';
import type { CompiledSearch } from '../../runtime/lib/string/matcher.ts';
import type { Step } from '../../runtime/lib/string/pattern-parser.ts';
import type { DiscardEvent, JitEvent, JitListener, RefusalReason } from '../../runtime/tools/jit-log.ts';
import { FixedPlace } from '../../runtime/tools/places.ts';
import type { Assumption } from '../../runtime/values/watch.ts';
import type { LuaFrame } from '../../runtime/vm/frames.ts';
import { enterInterpreter } from '../../runtime/vm/interpreter.ts';
import type { Meter } from '../../runtime/vm/meter.ts';
import type { Routine } from '../../runtime/vm/routine.ts';
import type { LoopSite } from '../../runtime/vm/sites.ts';
import { NEVER, type Entry, type Jit, type JitSettings, type LoopCode } from '../../runtime/vm/tiers.ts';
import { feedbackStamp } from './emitter.ts';
import { Reason, type Exit } from './exits.ts';
import { compileEvents, discardEvent, exitEvent, refusalEvent } from './log/events.ts';
import { findLoops, type Loop } from './loop-structure.ts';
import { compileSearch } from './patterns.ts';
import { translateFunction, translateLoop } from './translate.ts';
import { Unit, type Supervisor } from './unit.ts';

const CALL_THRESHOLD = 100;
const LOOP_THRESHOLD = 200;
/** Code this long is a data file or a generated program, and V8 would not optimise it. */
const MAX_INSTRUCTIONS = 20_000;
/** Versions that leave out what has never run. Later ones are complete, so they have less to fail on. */
const SPARSE_VERSIONS = 4;
/** Failures that a first version may have. Each later one may have twice as many, which bounds recompiling. */
const FAILURE_ALLOWANCE = 8;
/** Calls or iterations in the interpreter that replace the feedback which provisional code did not gather. */
const WARM_UP = 30;
/** Calls and iterations that provisional code runs for. */
const PROVISIONAL_FUEL = 400;
/**
 * Bytes of generated code from which a program counts as large. V8 then takes seconds to optimise it all, so
 * code is made later, and inlines nothing until it has used up its fuel.
 */
const LARGE_PROGRAM = 150_000;
const LARGE_PROGRAM_WAIT = 1000;
const LARGE_PROGRAM_FUEL = 3_000_000;

/** A function or a loop. */
type Owner = Routine | LoopSite;

interface History {
  /** The number of its first unit, which names it in the log. */
  id: number;
  versions: number;
  current: Unit | null;
  hasWaited: boolean;
  /** A version has used up its fuel. */
  isHot: boolean;
}

export class JitCompiler implements Jit, Supervisor {
  readonly settings: JitSettings;
  readonly listeners = new Set<JitListener>();
  failures = 0;
  private readonly units: WeakRef<Unit>[] = [];
  private readonly histories = new WeakMap<Owner, History>();
  private readonly owners = new WeakMap<Unit, Owner>();
  private generatedBytes = 0;
  private readonly distrusted = new WeakMap<Routine, Map<number, number>>();

  constructor(isEager: boolean) {
    this.settings = {
      isEnabled: true,
      isAutomatic: true,
      callThreshold: isEager ? 0 : CALL_THRESHOLD,
      loopThreshold: LOOP_THRESHOLD,
      verbosity: 0,
      validates: false,
    };
  }

  onHotFunction(routine: Routine): void {
    const wait = this.waitFor(routine, routine);
    if (wait > 0) routine.countdown = wait;
    else this.compileFunction(routine, routine.seen.length === 0);
  }

  onHotLoop(routine: Routine, start: number, site: LoopSite): void {
    site.countdown = this.waitFor(site, routine);
    if (site.countdown > 0) return;
    site.code = this.build<LoopCode>(site, routine, findLoops(routine.prototype).get(start) as Loop, false);
    site.countdown = site.code === null ? NEVER : 0;
  }

  compile(routine: Routine): boolean {
    if (!routine.isCompiled) this.compileFunction(routine, true);
    return routine.isCompiled;
  }

  listing(routine: Routine): string {
    const { source, firstLine } = routine.prototype;
    const plan = { routine, skipsUnseen: false, inlines: true, fuel: null };
    const code = this.histories.get(routine)?.current?.source ?? translateFunction(new Unit(plan, this));
    return `// ${JSON.stringify(shortSource(source))}, line ${firstLine}\n${indent(code)}\n`;
  }

  unitListing(number: number): string | undefined {
    const source = this.units[number - 1]?.deref()?.source;
    return source === undefined ? undefined : `${indent(source)}\n`;
  }

  compileSearch(first: Step, isAnchored: boolean, meter: Meter | null): CompiledSearch | null {
    const search = this.settings.isEnabled
      ? this.generate(() => compileSearch(first, isAnchored, meter))
      : null;
    return typeof search === 'string' ? null : search;
  }

  distrust(routine: Routine, pc: number): number {
    return this.distrusted.get(routine)?.get(pc) ?? 0;
  }

  onFailure(unit: Unit, exit: Exit, frame: LuaFrame): void {
    exit.count++;
    this.failures++;
    if (this.listeners.size > 0) this.log(exitEvent(unit, exit, frame));
    const history = this.historyOf(unit);
    if (history.current !== unit || ++unit.failures < FAILURE_ALLOWANCE * 2 ** (history.versions - 1)) return;
    this.assignBlame(unit);
    this.retire(unit, unit.plan.fuel === PROVISIONAL_FUEL ? WARM_UP : 2, 'exits');
  }

  onRevoked(unit: Unit, cause: Assumption): void {
    this.retire(unit, Math.min(2 ** this.historyOf(unit).versions, NEVER), 'assumption', cause);
  }

  onHot(unit: Unit): void {
    this.historyOf(unit).isHot = unit.plan.fuel !== PROVISIONAL_FUEL;
    this.retire(unit, WARM_UP, 'promotion');
  }

  /** How many more calls or iterations the code should be interpreted for. */
  private waitFor(owner: Owner, routine: Routine): number {
    const { isEnabled, isAutomatic, callThreshold } = this.settings;
    // A function that was compiled on request stays compiled, even where nothing else is.
    if (!isEnabled || !(isAutomatic || routine.wasCompiled)) return LOOP_THRESHOLD;
    const history = this.historyFor(owner);
    const isLarge = this.generatedBytes > LARGE_PROGRAM && callThreshold >= CALL_THRESHOLD;
    const wait = isLarge && !history.hasWaited ? LARGE_PROGRAM_WAIT : 0;
    history.hasWaited = true;
    return wait;
  }

  private compileFunction(routine: Routine, isProvisional: boolean): void {
    const entry = this.build<Entry>(routine, routine, null, isProvisional);
    routine.isCompiled = entry !== null;
    routine.entry = entry ?? enterInterpreter;
  }

  private build<Code extends object>(
    owner: Owner,
    routine: Routine,
    loop: Loop | null,
    isProvisional: boolean,
  ): Code | null {
    const history = this.historyFor(owner);
    const isThrifty = this.generatedBytes > LARGE_PROGRAM && !history.isHot;
    const fuel = isProvisional ? PROVISIONAL_FUEL : isThrifty ? LARGE_PROGRAM_FUEL : null;
    const skipsUnseen = !isProvisional && history.versions < SPARSE_VERSIONS;
    const unit = new Unit({ routine, skipsUnseen, inlines: fuel === null, fuel }, this);
    const isLogged = this.listeners.size > 0;
    const start = isLogged ? performance.now() : 0;
    const code = this.translate<Code>(unit, loop);
    if (typeof code === 'string') {
      if (isLogged) this.log(refusalEvent(routine, loop, code));
      return null;
    }
    this.generatedBytes += unit.source.length;
    unit.number = this.units.push(unit.reference);
    history.id ||= unit.number;
    history.versions++;
    history.current = unit;
    routine.wasCompiled = true;
    this.owners.set(unit, owner);
    if (isLogged) {
      const milliseconds = Math.round((performance.now() - start) * 100) / 100;
      this.log(...compileEvents(unit, loop, { owner: history.id, version: history.versions, milliseconds }));
    }
    if (this.settings.verbosity > 0)
      report(unit, loop === null ? 'function' : 'a loop of function', history.versions);
    if (this.settings.verbosity > 1) routine.vm.host.stderr?.write(`${indent(unit.source)}\n`);
    return code;
  }

  private translate<Code extends object>(unit: Unit, loop: Loop | null): Code | RefusalReason {
    const { prototype, vm } = unit.plan.routine;
    if ((loop === null ? prototype.liveRegisters.length : loop.end - loop.start) > MAX_INSTRUCTIONS)
      return 'too-long';
    const mirror = vm.observers?.mirror;
    const top = mirror?.push(FixedPlace.Compiler) ?? 0;
    const code = this.generate(() => {
      unit.source = loop === null ? translateFunction(unit) : translateLoop(unit, loop.start);
      return unit.link<Code>();
    });
    mirror?.popTo(top);
    return code;
  }

  /** The host may forbid generated code, or the code may nest too deeply for the stack that is left. */
  private generate<Code>(make: () => Code): Code | RefusalReason {
    try {
      return make();
    } catch (thrown) {
      if (thrown instanceof RangeError) return 'too-deep';
      if (thrown instanceof EvalError) {
        this.settings.isEnabled = false;
        return 'eval-forbidden';
      }
      if (this.settings.validates) throw thrown;
      return 'internal-error';
    }
  }

  private log(...events: JitEvent[]): void {
    for (const listener of this.listeners) for (const event of events) listener(event);
  }

  private historyFor(owner: Owner): History {
    const history = this.histories.get(owner) ?? {
      id: 0,
      versions: 0,
      current: null,
      hasWaited: false,
      isHot: false,
    };
    this.histories.set(owner, history);
    return history;
  }

  private historyOf(unit: Unit): History {
    return this.historyFor(this.owners.get(unit) as Owner);
  }

  /** Code that failed repeatedly, while the interpreter learnt nothing from it, made too bold a guess. */
  private assignBlame({ exits }: Unit): void {
    const raised = new Set<string>();
    for (const { reason, count, blame } of exits) {
      const { routine, pc, feedback } = blame;
      if (reason !== Reason.Failure || count < 2 || feedbackStamp(routine, pc) !== feedback) continue;
      const place = `${routine.prototype.firstLine}:${pc}`;
      if (raised.has(place)) continue;
      raised.add(place);
      const levels = this.distrusted.get(routine) ?? new Map<number, number>();
      this.distrusted.set(routine, levels.set(pc, this.distrust(routine, pc) + 1));
    }
  }

  /** Calls that are in the old code go on there. */
  private retire(unit: Unit, countdown: number, reason: DiscardEvent['reason'], cause?: Assumption): void {
    const history = this.historyOf(unit);
    if (history.current !== unit) return;
    history.current = null;
    if (this.listeners.size > 0) this.log(discardEvent(unit, reason, cause));
    const owner = this.owners.get(unit) as Owner;
    owner.countdown = countdown;
    if ('entry' in owner) {
      owner.entry = enterInterpreter;
      owner.isCompiled = false;
    } else {
      owner.code = null;
    }
  }
}

function report({ plan: { routine }, source }: Unit, subject: string, version: number): void {
  const place = `${shortSource(routine.prototype.source)}:${routine.prototype.firstLine}`;
  routine.vm.host.stderr?.write(
    `compiled ${subject} <${place}>, version ${version}, ${source.length} bytes\n`,
  );
}

function indent(code: string): string {
  let depth = 0;
  const lines = code.split('\n').filter((line) => line !== '');
  return lines
    .map((line) => {
      if (line === '}') depth--;
      return '  '.repeat(line.endsWith('{') ? depth++ : depth) + line;
    })
    .join('\n');
}
