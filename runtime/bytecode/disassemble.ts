import { numberToString } from '../values/number-text.ts';
import { decode, INSTRUCTIONS, type OperandKind } from './opcodes.ts';
import { shortSource, type Constant, type Prototype } from './prototype.ts';

/** One line for each instruction of the function itself. */
export function listInstructions(prototype: Prototype): string[] {
  return prototype.liveRegisters.map((_, pc) => showInstruction(prototype, pc));
}

export function showInstruction(prototype: Prototype, pc: number): string {
  const { op, a, b, c } = decode(prototype.code, pc);
  const [name, kinds] = INSTRUCTIONS[op];
  const operands = [a, b, c].map((operand, position) =>
    showOperand(prototype, kinds[position] as OperandKind, operand),
  );
  const line = `[${prototype.lines[pc] ?? '-'}]`;
  return `${String(pc).padStart(5)}  ${line.padEnd(6)} ${name.padEnd(11)} ${operands.filter(Boolean).join(' ')}`;
}

/** The function and all that are nested in it. */
export function disassemble(prototype: Prototype): string {
  return `${[...listingLines(prototype)].join('\n')}\n`;
}

/** One at a time, since a long constant is shown at each use, and the whole can be far larger than the function. */
export function* listingLines(prototype: Prototype): Generator<string> {
  const { firstLine, lastLine, parameterCount, isVararg, registerCount } = prototype;
  yield `${firstLine === 0 ? 'main' : 'function'} <${shortSource(prototype.source)}:${firstLine},${lastLine}>`;
  yield `  parameters: ${parameterCount}${isVararg ? '+' : ''}, registers: ${registerCount}`;
  for (const { name, type, register, startPc, endPc } of prototype.locals)
    yield `  local r${register} ${name}${type ? `: ${type.name}` : ''}, from ${startPc} to ${endPc}`;
  for (const pc of prototype.liveRegisters.keys()) yield showInstruction(prototype, pc);
  for (const child of prototype.children) {
    yield '';
    yield* listingLines(child);
  }
}

function showOperand(prototype: Prototype, kind: OperandKind, operand: number): string {
  switch (kind) {
    case 'w':
    case 'r':
      return `r${operand}`;
    case 'v':
      return operand < 0 ? showConstant(prototype.constants[~operand]) : `r${operand}`;
    case 'k':
      return showConstant(prototype.constants[operand]);
    case 'u':
      return `^${prototype.upvalues[operand].name || operand}`;
    case 'c':
      return operand < 0 ? `${~operand}+list` : String(operand);
    case 'j':
      return `-> ${operand}`;
    case 't':
      return prototype.checks[operand].type.name;
    case 'n':
      return String(operand);
    case '-':
      return '';
  }
}

export function showConstant(constant: Constant): string {
  if (constant === undefined) return 'nil';
  if (typeof constant === 'boolean') return String(constant);
  if (typeof constant !== 'string') return numberToString(constant);
  const escaped = constant.replace(
    /[^ !#-[\]-~]/g,
    (byte) => `\\${String(byte.charCodeAt(0)).padStart(3, '0')}`,
  );
  return `"${escaped}"`;
}
