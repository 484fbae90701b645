/** Small integers for the places that a program can be in, so that running code can note one with a store. */
import { decode, Op } from '../bytecode/opcodes.ts';
import type { Prototype } from '../bytecode/prototype.ts';
import type { Native } from '../values/functions.ts';
import { functionName } from '../vm/function-names.ts';
import type { Routine } from '../vm/routine.ts';

export const ACTIVITIES = ['interpreter', 'compiled', 'library', 'collection', 'compiler'] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** A function, and the line that it has come to. The texts are bytes. */
export interface Position {
  readonly name: string;
  /** The chunk's name. It is empty for what is not written in Lua, and the lines are then 0. */
  readonly source: string;
  readonly firstLine: number;
  readonly line: number;
}

export interface Place {
  readonly activity: Activity;
  /** Outermost first. Only compiled code has more than one, for the calls that it inlined. */
  readonly positions: readonly Position[];
}

export interface CodePoint {
  readonly routine: Routine;
  readonly pc: number;
}

/** The places that every table starts with. */
export const enum FixedPlace {
  /** A frame of the runtime's own, which belongs to the one below. */
  Hidden,
  Collection,
  Compiler,
  /** Stands for the middle of a very deep stack. */
  Omitted,
}

export const COLLECTION_NAME = '(garbage collection)';
export const COMPILER_NAME = '(JIT compiler)';

export class Places {
  readonly all: Place[] = [
    { activity: 'library', positions: [] },
    outside('collection', COLLECTION_NAME),
    outside('compiler', COMPILER_NAME),
    outside('interpreter', '(deeper calls)'),
  ];
  private readonly ids = new Map<string, number>();

  /** The place of each instruction, when it is interpreted. */
  interpreted(routine: Routine): Int32Array {
    return routine.places ?? this.addRoutine(routine);
  }

  compiled(points: readonly CodePoint[]): number {
    const key = points.map(({ routine, pc }) => `${routine.id}:${lineOf(routine.prototype, pc)}`).join();
    return this.find(key, () => ({ activity: 'compiled', positions: points.map(positionOf) }));
  }

  builtin(native: Native): number {
    return native.place || this.addBuiltin(native);
  }

  private addBuiltin(native: Native): number {
    const { name } = native;
    if (name === 'host') return FixedPlace.Hidden;
    return (native.place = this.find(`=${name}`, () => outside('library', name)));
  }

  private addRoutine(routine: Routine): Int32Array {
    const { prototype, id } = routine;
    routine.places = Int32Array.from(prototype.liveRegisters, (_, pc) =>
      this.find(`${id}@${lineOf(prototype, pc)}`, () => ({
        activity: 'interpreter',
        positions: [positionOf({ routine, pc })],
      })),
    );
    return routine.places;
  }

  private find(key: string, make: () => Place): number {
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.all.push(make()) - 1));
    return id;
  }
}

const tables = new WeakMap<object, Places>();

/** An engine has one table for good, since its functions remember their numbers. */
export function placesOf(engine: object): Places {
  const places = tables.get(engine) ?? new Places();
  tables.set(engine, places);
  return places;
}

function outside(activity: Activity, name: string): Place {
  return { activity, positions: [{ name, source: '', firstLine: 0, line: 0 }] };
}

/** The bytecode has a closure made at the `end` of its function, which would tell a reader nothing. */
function lineOf({ children, code, lines }: Prototype, pc: number): number {
  if (pc >= lines.length) return 0;
  const { op, b } = decode(code, pc);
  return op === Op.Closure ? children[b].firstLine : lines[pc];
}

export function positionOf({ routine, pc }: CodePoint): Position {
  const { source, firstLine } = routine.prototype;
  return { name: functionName(routine), source, firstLine, line: lineOf(routine.prototype, pc) };
}
