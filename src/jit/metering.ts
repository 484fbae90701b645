/** The code that keeps a time limit. An engine without limits gets none of it. */
import type { Emitter } from './emitter.ts';

/** Loops count in a local variable, which costs a tight loop almost nothing, and report once in this many iterations. */
const ITERATIONS_PER_REPORT = 256;
/** Covers a part of the iterations that a call leaves unreported. */
const STEPS_PER_CALL = 8;

const LONG_TEXT = 1024;

function spending({ vm, unit }: Emitter, steps: number | string): string {
  return `(${unit.name(vm.meter, 'meter')}.steps -= ${steps}) < 0`;
}

export function declareTicks({ vm }: Emitter): string {
  return vm.meter === null ? '' : 'var ticks = 0;';
}

/** Conditions, or none, under which the engine needs attention. */
export function callTests(emitter: Emitter): string[] {
  return emitter.vm.meter === null ? [] : [spending(emitter, STEPS_PER_CALL)];
}

export function iterationTests(emitter: Emitter): string[] {
  if (emitter.vm.meter === null) return [];
  return [
    `(ticks = ticks + 1 & ${ITERATIONS_PER_REPORT - 1}) === 0 && ${spending(emitter, ITERATIONS_PER_REPORT)}`,
  ];
}

/** For inline code whose time grows with the length of a value, if that is a string. */
export function spendOnText({ vm, unit, lines }: Emitter, text: string): void {
  if (vm.meter === null) return;
  const isLong = `typeof ${text} === "string" && ${text}.length > ${LONG_TEXT}`;
  lines.push(`if (${isLong}) ${unit.name(vm.meter, 'meter')}.spend(${text}.length >> 6);`);
}
