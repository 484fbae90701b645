/**
 * Compiled code for hosts that forbid `eval`. Translation is deterministic, so a build can translate each typed
 * function under a few guesses at its feedback, and a run can translate it again and find its code by its text.
 */
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { openMath } from '../../runtime/lib/math.ts';
import { enterInterpreter } from '../../runtime/vm/interpreter.ts';
import { Routine } from '../../runtime/vm/routine.ts';
import type { LoopSite } from '../../runtime/vm/sites.ts';
import { NEVER, type Entry, type LoopCode } from '../../runtime/vm/tiers.ts';
import { Vm } from '../../runtime/vm/vm.ts';
import { Guess, GUESSES } from './guesses.ts';
import { JitCompiler } from './jit.ts';
import { findLoops } from './loop-structure.ts';
import { standInFor } from './stand-ins.ts';
import { translateFunction, translateLoop } from './translate.ts';
import { Unit, type Factory, type Supervisor } from './unit.ts';

const FAILURE_ALLOWANCE = 20;
const MAX_INSTRUCTIONS = 2000;

/** Function expressions for the typed functions of a chunk, with the lines that those start on. */
export function precompile(main: Prototype): { code: string; line: number }[] {
  const vm = new Vm({}, null);
  const pieces = new Map<string, number>();
  openMath(vm);
  const pending = [new Routine(vm, main)];
  for (let routine = pending.pop(); routine !== undefined; routine = pending.pop()) {
    const { prototype } = routine;
    for (const index of prototype.children.keys()) pending.push(routine.child(index));
    if (!isTyped(prototype)) continue;
    for (const start of [null, ...findLoops(prototype).keys()]) {
      for (const guess of GUESSES)
        pieces.set(translate(routine, start, guess, supervisorWith()).factorySource(), prototype.firstLine);
    }
  }
  return [...pieces].map(([source, line]) => ({
    code: `Object.assign(${source}, { key: ${keyOf(source)} })`,
    line,
  }));
}

/** The JIT itself where the host allows it, and otherwise the precompiled code. */
export class AheadOfTime extends JitCompiler {
  private readonly factories: ReadonlyMap<unknown, Factory>;
  private readonly guesses = new WeakMap<Routine | LoopSite, Guess>();
  private readonly mayGenerate: boolean;

  constructor(factories: readonly unknown[], mayGenerate = allowsGeneration()) {
    super(false);
    this.mayGenerate = mayGenerate;
    this.factories = new Map((factories as (Factory & { key: number })[]).map((each) => [each.key, each]));
  }

  override onHotFunction(routine: Routine): void {
    if (this.mayGenerate) return super.onHotFunction(routine);
    const entry = this.find<Entry>(routine, routine, null, () => {
      routine.entry = enterInterpreter;
      routine.isCompiled = false;
    });
    routine.isCompiled = entry !== null;
    routine.entry = entry ?? enterInterpreter;
  }

  override onHotLoop(routine: Routine, start: number, site: LoopSite): void {
    if (this.mayGenerate) return super.onHotLoop(routine, start, site);
    site.code = this.find<LoopCode>(site, routine, start, () => void (site.code = null));
    site.countdown = site.code === null ? NEVER : 0;
  }

  private find<Code>(
    owner: Routine | LoopSite,
    routine: Routine,
    start: number | null,
    retire: () => void,
  ): Code | null {
    const guess = this.guesses.get(owner) ?? Guess.Small;
    if (!isTyped(routine.prototype)) return null;
    const onFailure = (unit: Unit): void => {
      if (++unit.failures !== FAILURE_ALLOWANCE || guess === Guess.Nothing) return;
      this.guesses.set(owner, guess + 1);
      owner.countdown = 0;
      retire();
    };
    const onRevoked = (): void => {
      owner.countdown = 0;
      retire();
    };
    const unit = translate(routine, start, guess, supervisorWith({ onFailure, onRevoked }));
    const factory = this.factories.get(keyOf(unit.factorySource()));
    if (factory === undefined) return null;
    routine.wasCompiled = true;
    return unit.linkWith<Code>(factory);
  }
}

function allowsGeneration(): boolean {
  try {
    return new Function('return true')() === true;
  } catch {
    return false;
  }
}

function isTyped({ locals, upvalues, liveRegisters }: Prototype): boolean {
  return (
    liveRegisters.length <= MAX_INSTRUCTIONS && [...locals, ...upvalues].some(({ type }) => type !== null)
  );
}

function supervisorWith(reactions: Partial<Supervisor> = {}): Supervisor {
  const ignore = (): void => undefined;
  return { distrust: () => 0, onFailure: ignore, onRevoked: ignore, onHot: ignore, ...reactions };
}

function translate(original: Routine, start: number | null, guess: Guess, supervisor: Supervisor): Unit {
  const routine = standInFor(original, guess);
  const unit = new Unit(
    { routine, skipsUnseen: false, inlines: true, fuel: null, hasStandIns: true },
    supervisor,
  );
  unit.source = start === null ? translateFunction(unit) : translateLoop(unit, start);
  return unit;
}

/** FNV-1a, twice over, as a safe integer. */
function keyOf(source: string): number {
  let [low, high] = [0x811c9dc5, 0x01234567];
  for (let index = 0; index < source.length; index++) {
    low = Math.imul(low ^ source.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (low >>> 15), 0x9e3779b1);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
