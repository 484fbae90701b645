/**
 * Wraps the operands of one function's asserts in calls of its recorder (recorder.ts). The operators and the
 * calls stay where they are, so the order of evaluation, the stack and the errors do too.
 */
import type { TextEdits } from '../../lower/text-edits.ts';
import type { Call, Expression, Name, Span } from '../../syntax/tree.ts';
import type { FunctionScope, Resolution } from '../../types/resolution.ts';
import { characterStart, quote } from '../values/quote.ts';
import {
  isComparison,
  isLiteral,
  isLogical,
  operandsOf,
  withoutParentheses,
  type Operand,
} from './operands.ts';

export const RECORDER = '__ravic_recorder';

/** Deeper operands are not shown. Each level takes registers and counts against the limit on nesting. */
const MAX_DEPTH = 12;
const LABEL_WIDTH = 48;
const HEADING_WIDTH = 160;
const NO_LABEL = 'nil';

export class Instrumenter {
  constructor(
    private readonly text: string,
    private readonly edits: TextEdits,
    private readonly resolution: Resolution,
    private readonly scope: FunctionScope,
  ) {}

  addAssert(call: Call): void {
    const [condition] = call.arguments;
    const end = call.arguments[call.arguments.length - 1].end;
    // On the line of `assert`, which is the one that its error names.
    const start = this.text.indexOf('(', call.callee.end) + 1;
    this.edits.insert(start, `${RECORDER}:check(${this.label(call, HEADING_WIDTH)}, assert, `);
    this.addOperand({ node: withoutParentheses(condition), role: 'plain' }, 0);
    this.edits.insert(end, ')');
  }

  private addOperand({ node, role }: Operand, depth: number): void {
    if (isLiteral(node) || depth > MAX_DEPTH) return;
    if (role === 'object' && !this.mayWrapObject(node)) return;
    // A cast hands on the name of its operand, which a call would not.
    if (node.kind === 'Cast' && (role === 'named' || role === 'object')) return;
    const operands = operandsOf(node);
    if (isLogical(node)) return operands.forEach((operand) => this.addOperand(operand, depth + 1));

    const aside = operands.filter((operand) => this.staysInPlace(operand));
    const late = aside.filter((operand) => this.isNotedLate(operand, node, operand === operands[0]));
    const notes = aside
      .filter((operand) => !late.includes(operand))
      .map((early) => `:note(${this.pair(early)})`);
    const label = depth === 0 && isComparison(node) ? NO_LABEL : this.label(node);
    const origin = role === 'named' || role === 'object' ? this.originOf(node) : undefined;
    const isEquality = node.kind === 'Binary' && node.operator === '==';
    const method = isEquality ? 'equal' : node.kind === 'Binary' ? 'result' : 'pass';
    const opening = origin === undefined ? `${method}(${label}` : `box(${label}, ${origin.key}`;

    this.edits.insert(node.start, ` ${RECORDER}${notes.join('')}:${opening}, `);
    for (const operand of operands) {
      if (aside.includes(operand)) continue;
      if (isEquality) this.addSide(operand, depth + 1);
      else this.addOperand(operand, depth + 1);
    }
    this.edits.insert(
      node.end,
      `${late.map((operand) => `, ${this.pair(operand)}`).join('')})${origin?.path ?? ''}`,
    );
  }

  /** A side of `==` is kept for the diff, even if it is a literal. */
  private addSide(operand: Operand, depth: number): void {
    this.edits.insert(operand.node.start, ` ${RECORDER}:side(`);
    this.addOperand(operand, depth);
    this.edits.insert(operand.node.end, ')');
  }

  /** A global object is mostly a module, and a typed one needs its type to have its elements checked. */
  private mayWrapObject(node: Expression): boolean {
    const { kind } = this.resolution.typeOf(node);
    return node.kind !== 'Name' && kind !== 'table' && kind !== 'integer[]' && kind !== 'number[]';
  }

  /** A local that would lose its name, or be read too early, in a call. Reading it again has no effect. */
  private staysInPlace({ node, role }: Operand): boolean {
    if (node.kind !== 'Name' || this.resolution.variableOf(node) === undefined) return false;
    return role === 'named' || role === 'object' || (role === 'left' && this.isReadLate(node));
  }

  /** An operator reads a function's own local after its other operand, which may have changed it. */
  private isReadLate(name: Name): boolean {
    const variable = this.resolution.variableOf(name);
    if (variable === undefined || this.scope.upvalues.includes(variable)) return false;
    return variable.isCaptured && variable.isReassigned;
  }

  private isNotedLate({ node }: Operand, parent: Expression, isFirst: boolean): boolean {
    if (parent.kind !== 'Binary') return false;
    return !isFirst || (parent.operator !== '..' && this.isReadLate(node as Name));
  }

  /** How to read the value back from a box so that errors give it the name that it has here. */
  private originOf(node: Expression): { key: string; path: string } | undefined {
    const field = (name: string, isGlobal: boolean): { key: string; path: string } => ({
      key: quote(name),
      path: `${isGlobal ? '._ENV' : ''}[${quote(name)}]`,
    });
    if (node.kind === 'Name') return field(node.text, true);
    if (node.kind !== 'Member' && node.kind !== 'Index') return undefined;
    const isGlobal = node.object.kind === 'Name' && node.object.text === '_ENV';
    if (node.kind === 'Member') return field(node.name.text, isGlobal);
    return node.key.kind === 'String' ? field(node.key.value, isGlobal) : { key: '1', path: '[1]' };
  }

  private pair({ node }: Operand): string {
    return `${this.label(node)}, ${(node as Name).text}`;
  }

  /** A literal of the source text, on one line. */
  private label({ start, end }: Span, width = LABEL_WIDTH): string {
    const line = this.text.slice(start, end).replace(/ ?[\0-\x1f\x7f][\0- \x7f]*/g, ' ');
    if (line.length <= width) return quote(line);
    const [head, tail] = [width / 2, line.length - width / 2 + 5].map((at) => characterStart(line, at));
    return quote(`${line.slice(0, head)} ... ${line.slice(tail)}`);
  }
}
