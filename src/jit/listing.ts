import type { Routine } from '../../runtime/vm/routine.ts';

/** The JavaScript of a function and of every function inside it. */
export function listJavaScript(routine: Routine): string {
  const children = routine.prototype.children.map((_, index) => listJavaScript(routine.child(index)));
  return [routine.vm.jit?.listing(routine) ?? '', ...children].join('\n');
}
