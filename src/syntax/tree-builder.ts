import { ExpressionBuilder, NONE, type Signature } from './expression-builder.ts';
import type * as tree from './tree.ts';

type Expressions = readonly tree.Expression[];
type Statements = readonly tree.Statement[];

interface NamedFunction {
  readonly name: tree.Name;
  readonly definition: tree.FunctionBody;
}

interface AssignmentTail {
  readonly otherTargets: Expressions;
  readonly values: Expressions;
}

type LoopRange =
  | Pick<tree.NumericFor, 'kind' | 'first' | 'limit' | 'step'>
  | Pick<tree.GenericFor, 'kind' | 'bindings' | 'values'>;

const DASHES = '--'.length;
const LONG_OPENING = /\[=*\[/y;
const LINE_BREAK = /[\r\n]/;

function isAssignable(expression: tree.Expression): expression is tree.AssignmentTarget {
  return expression.kind === 'Name' || expression.kind === 'Member' || expression.kind === 'Index';
}

/**
 * Builds the tree as the generated parser reads the text, and records where it had to recover.
 * A method with a capital is called for the grammar rule of that name, with the rule's span and values.
 */
export class TreeBuilder extends ExpressionBuilder {
  readonly comments: tree.Comment[] = [];
  private lastReturnEnd = -1;

  Chunk(_start: number, _end: number, block: tree.Block, leftovers: Statements | undefined): tree.Chunk {
    const end = this.text.length;
    const statements = leftovers === undefined ? block.statements : [...block.statements, ...leftovers];
    const body: tree.Block = leftovers === undefined ? block : { ...block, end, statements };
    return { kind: 'Chunk', start: 0, end, body, nameCount: this.nameCount, comments: this.comments };
  }

  Block(start: number, end: number, leading: Statements, last: tree.Return | undefined): tree.Block {
    return { kind: 'Block', start, end, statements: last === undefined ? leading : [...leading, last] };
  }

  // Declarations

  Local(
    start: number,
    end: number,
    bindings: readonly tree.Binding[],
    values: Expressions | undefined,
  ): tree.Local {
    return { kind: 'Local', start, end, bindings, values: values ?? NONE };
  }

  LocalFunction(start: number, end: number, { name, definition }: NamedFunction): tree.LocalFunction {
    return { kind: 'LocalFunction', start, end, name, definition };
  }

  NamedFunction(
    start: number,
    end: number,
    name: tree.Name,
    signature: Signature,
    body: tree.Block,
  ): NamedFunction {
    return { name, definition: this.Function(start, end, signature, body) };
  }

  FunctionName(
    start: number,
    _end: number,
    first: tree.Name,
    path: readonly tree.Word[],
  ): tree.Name | tree.Member {
    let target: tree.Name | tree.Member = first;
    for (const word of path) target = this.SuffixedExp_member(start, word.end, target, word);
    return target;
  }

  FunctionDeclaration(
    start: number,
    end: number,
    path: tree.Name | tree.Member,
    method: tree.Word | undefined,
    signature: Signature,
    body: tree.Block,
  ): tree.FunctionDeclaration {
    const isMethod = method !== undefined;
    const target = isMethod ? this.SuffixedExp_member(path.start, method.end, path, method) : path;
    const definition = this.Function(start, end, isMethod ? this.withSelf(signature) : signature, body);
    return { kind: 'FunctionDeclaration', start, end, target, isMethod, definition };
  }

  private withSelf({ start, named, vararg, results }: Signature): Signature {
    const self = this.binding(this.name(start, start, 'self'), start);
    return { start, named: [self, ...named], vararg, results };
  }

  // Control flow

  If(
    start: number,
    end: number,
    first: tree.IfClause,
    others: readonly tree.IfClause[],
    otherwise: tree.Block | undefined,
  ): tree.If {
    return { kind: 'If', start, end, clauses: others.length === 0 ? [first] : [first, ...others], otherwise };
  }

  Clause(
    start: number,
    end: number,
    condition: tree.Expression,
    thenStart: number,
    body: tree.Block,
  ): tree.IfClause {
    return { kind: 'IfClause', start, end, condition, thenStart, body };
  }

  Then(start: number): number {
    return start;
  }

  For(
    start: number,
    end: number,
    binding: tree.Binding,
    range: LoopRange,
    body: tree.Block,
  ): tree.NumericFor | tree.GenericFor {
    if (range.kind === 'GenericFor') {
      return {
        kind: 'GenericFor',
        start,
        end,
        bindings: [binding, ...range.bindings],
        values: range.values,
        body,
      };
    }
    return {
      kind: 'NumericFor',
      start,
      end,
      binding,
      first: range.first,
      limit: range.limit,
      step: range.step,
      body,
    };
  }

  LoopRange_numeric(
    _start: number,
    _end: number,
    first: tree.Expression,
    limit: tree.Expression,
    step: tree.Expression | undefined,
  ): LoopRange {
    return { kind: 'NumericFor', first, limit, step };
  }

  LoopRange_generic(
    _start: number,
    _end: number,
    bindings: readonly tree.Binding[],
    values: Expressions,
  ): LoopRange {
    return { kind: 'GenericFor', bindings, values };
  }

  While(start: number, end: number, condition: tree.Expression, body: tree.Block): tree.While {
    return { kind: 'While', start, end, condition, body };
  }

  Repeat(start: number, end: number, body: tree.Block, condition: tree.Expression): tree.Repeat {
    return { kind: 'Repeat', start, end, body, condition };
  }

  Do(start: number, end: number, body: tree.Block): tree.Do {
    return { kind: 'Do', start, end, body };
  }

  Break(start: number, end: number): tree.Break {
    return { kind: 'Break', start, end };
  }

  Goto(start: number, end: number, label: tree.Word): tree.Goto {
    return { kind: 'Goto', start, end, label };
  }

  Label(start: number, end: number, name: tree.Word): tree.Label {
    return { kind: 'Label', start, end, name };
  }

  Return(start: number, end: number, values: Expressions | undefined): tree.Return {
    this.lastReturnEnd = end;
    return { kind: 'Return', start, end, values: values ?? NONE };
  }

  Defer(start: number, end: number, body: tree.Block): tree.Defer {
    const signature: Signature = { start, named: NONE, vararg: undefined, results: undefined };
    return { kind: 'Defer', start, end, definition: this.Function(start, end, signature, body) };
  }

  // Calls and assignments

  ExpStatement(
    start: number,
    end: number,
    first: tree.Expression,
    tail: AssignmentTail | undefined,
  ): tree.Statement {
    if (tail !== undefined) {
      this.Target(start, first.end, first);
      const targets = tail.otherTargets.length === 0 ? [first] : [first, ...tail.otherTargets];
      return targets.every(isAssignable)
        ? { kind: 'Assignment', start, end, targets, values: tail.values }
        : { kind: 'InvalidStatement', start, end, expressions: [...targets, ...tail.values] };
    }
    if (first.kind === 'Call' || first.kind === 'MethodCall')
      return { kind: 'CallStatement', start, end, call: first };
    this.failures.push({ kind: 'not-a-statement', start, offset: end });
    return { kind: 'InvalidStatement', start, end, expressions: [first] };
  }

  AssignmentTail(
    _start: number,
    _end: number,
    otherTargets: Expressions,
    values: Expressions,
  ): AssignmentTail {
    return { otherTargets, values };
  }

  Target(start: number, end: number, target: tree.Expression): tree.Expression {
    if (!isAssignable(target)) this.failures.push({ kind: 'not-assignable', start, offset: end });
    return target;
  }

  /** The parser passed a comment, between the tokens that end at `codeBefore` and start at `codeAfter`. */
  comment(start: number, end: number, codeBefore: number, codeAfter: number): void {
    const { text } = this;
    LONG_OPENING.lastIndex = start + DASHES;
    const bracket = LONG_OPENING.test(text) ? LONG_OPENING.lastIndex - start - DASHES : 0;
    const previous = this.comments.at(-1);
    const follows = previous?.codeBefore === codeBefore ? previous : undefined;
    const isAlone =
      codeBefore === 0 ||
      follows?.isAlone ||
      LINE_BREAK.test(text.slice(follows?.start ?? codeBefore, start));
    const content = text.slice(start + DASHES + bracket, end - bracket);
    this.comments.push({ start, end, text: content, isLong: bracket > 0, isAlone, codeBefore, codeAfter });
  }

  // Recovery

  Stray(start: number, end: number, expression: tree.Expression | undefined): tree.InvalidStatement {
    this.failures.push({ kind: 'stray-token', offset: start });
    return {
      kind: 'InvalidStatement',
      start,
      end,
      expressions: expression === undefined ? NONE : [expression],
    };
  }

  StrayClause(start: number, end: number, condition: tree.Expression): tree.InvalidStatement {
    return { kind: 'InvalidStatement', start, end, expressions: [condition] };
  }

  Leftovers(_start: number, _end: number, _missingEndOfFile: void, statements: Statements): Statements {
    return statements;
  }

  MissingEndOfFile(_start: number, end: number): void {
    this.missingToken('<eof>', 'Chunk', 0, end);
  }

  MissingTarget(start: number, end: number): tree.InvalidExpression {
    return this.MissingExp(start, end);
  }

  MissingLoopRange(_start: number, end: number): LoopRange {
    this.failures.push({ kind: 'missing-loop-range', offset: end });
    return { kind: 'GenericFor', bindings: NONE, values: NONE };
  }

  /** The parser took a required token as read. */
  missingToken(token: string, rule: string, nodeStart: number, offset: number): void {
    const isAfterReturn = offset === this.lastReturnEnd;
    this.failures.push({ kind: 'missing-token', offset, token, rule, nodeStart, isAfterReturn });
  }

  /** The parser gave up the rest of the text, to spare the JavaScript stack. */
  tooDeep(offset: number): void {
    this.failures.push({ kind: 'too-deep', offset });
  }
}
