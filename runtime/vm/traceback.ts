import { shortSource } from '../bytecode/prototype.ts';
import { calledAs, currentLine, exportedName, functionOf } from './debug-info.ts';
import { frameAtLevel, isVisible, LuaFrame, type Frame } from './frames.ts';
import type { Vm } from './vm.ts';

/** A longer stack shows this many of its innermost and outermost levels. */
const INNERMOST_LEVELS = 10;
const OUTERMOST_LEVELS = 11;

/** The reference's traceback, from a level of the stack under `top`. */
export function traceback(vm: Vm, top: Frame | null, level: number): string {
  const frames: Frame[] = [];
  for (let frame = level < 0 ? null : frameAtLevel(top, level); frame !== null; frame = frame.parent) {
    if (isVisible(frame)) frames.push(frame);
  }
  const describe = (frame: Frame): string => describeLevel(vm, frame);
  const lines =
    frames.length <= INNERMOST_LEVELS + OUTERMOST_LEVELS + 1
      ? frames.map(describe)
      : [
          ...frames.slice(0, INNERMOST_LEVELS).map(describe),
          '...',
          ...frames.slice(-OUTERMOST_LEVELS).map(describe),
        ];
  return ['stack traceback:', ...lines].join('\n\t');
}

export function describeLevel(vm: Vm, frame: Frame): string {
  const source = frame instanceof LuaFrame ? shortSource(frame.closure.routine.prototype.source) : '[C]';
  const line = currentLine(frame);
  const tailCalls = frame instanceof LuaFrame && frame.isTailCall ? '\n\t(...tail calls...)' : '';
  return `${source}:${line > 0 ? `${line}:` : ''} in ${describeFunction(vm, frame, source)}${tailCalls}`;
}

function describeFunction(vm: Vm, frame: Frame, source: string): string {
  const exported = exportedName(vm, functionOf(frame));
  if (exported !== undefined) return `function '${exported}'`;
  const origin = calledAs(vm, frame);
  if (origin !== undefined) return `${origin.kind} '${origin.name}'`;
  if (!(frame instanceof LuaFrame)) return '?';
  const { firstLine } = frame.closure.routine.prototype;
  return firstLine === 0 ? 'main chunk' : `function <${source}:${firstLine}>`;
}
