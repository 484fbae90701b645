/** Profiles from stacks that a test writes out, so that nothing depends on timing. */
import { FixedPlace, Places, type Place } from '../../runtime/tools/places.ts';
import { buildProfile, type Pause, type Profile } from '../../runtime/tools/profile.ts';

export const JIT_COMPILER = new Places().all[FixedPlace.Compiler];

export function lua(name: string, firstLine: number, line: number, source = '@game.lua'): Place {
  return { activity: 'interpreter', positions: [{ name, source, firstLine, line }] };
}

/** The later places are inlined into the first. */
export function compiled(...places: Place[]): Place {
  return { activity: 'compiled', positions: places.flatMap(({ positions }) => positions) };
}

export function builtin(name: string): Place {
  return { activity: 'library', positions: [{ name, source: '', firstLine: 0, line: 0 }] };
}

/** Each stack, outermost place first, is sampled so many times, a millisecond apart from time 0. */
export function madeUpProfile(runs: readonly [count: number, stack: Place[]][], pauses?: Pause[]): Profile {
  const all = new Places().all;
  const [parents, places, stacks]: number[][] = [[0], [0], []];
  for (const [count, stack] of runs) {
    let top = 0;
    for (const place of stack) {
      places.push(all.push(place) - 1);
      top = parents.push(top) - 1;
    }
    stacks.push(...Array<number>(count).fill(top));
  }
  const times = stacks.map((_, index) => index + 1);
  return buildProfile({ start: 0, parents, places, stacks, times }, all, pauses);
}
