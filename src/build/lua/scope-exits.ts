/**
 * Lowers `defer` and `<close>`. What follows one in its block becomes a function, a *region*, which the
 * support code runs under `pcall`. A jump out of a region returns a code, and is repeated outside:
 *
 *     defer A end       do local exit = S.defer(function() A end, function()
 *     B                 B
 *     break             do return 2 end end) if exit[2] == 2 then break end end
 */
import type * as Tree from '../../syntax/tree.ts';
import { ConvertingEraser } from './conversions.ts';

type Jump = Tree.Break | Tree.Goto | Tree.Repeat;

interface Region extends Tree.Span {
  /** The loop around the region, which a `break` can reach only by leaving it. */
  readonly loop: Tree.Statement | undefined;
  /** The jumps that leave it. The code of each is its index plus `FIRST_JUMP_CODE`. */
  readonly jumps: Jump[];
  hasReturn: boolean;
}

interface FunctionState {
  readonly isVararg: boolean;
  readonly regions: Region[];
  loop?: Tree.Statement;
}

const RETURN_CODE = 1;
const FIRST_JUMP_CODE = 2;
const LOOPS: readonly Tree.Statement['kind'][] = ['While', 'Repeat', 'NumericFor', 'GenericFor'];

function closedBinding(node: Tree.Statement): Tree.Binding | undefined {
  return node.kind === 'Local'
    ? node.bindings.find(({ attribute }) => attribute?.text === 'close')
    : undefined;
}

function opensRegion(node: Tree.Statement): boolean {
  return node.kind === 'Defer' || closedBinding(node) !== undefined;
}

export class Lowerer extends ConvertingEraser {
  protected override readonly keepsClose: boolean = false;
  private current: FunctionState = { isVararg: true, regions: [] };

  protected override definition(node: Tree.FunctionBody): void {
    const outer = this.current;
    this.current = { isVararg: node.vararg !== undefined, regions: [] };
    super.definition(node);
    this.current = outer;
  }

  /** Labels at the end of a block are outside the scope of its locals, and so outside its regions. */
  protected override statements(statements: readonly Tree.Statement[]): void {
    let count = statements.length;
    while (count > 0 && statements[count - 1].kind === 'Label') count--;
    if (count === 0) return;
    const { end } = statements[count - 1];
    this.closeRegions(this.openRegions(statements.slice(0, count), end), end);
  }

  /** The condition sees the body's locals, so it moves into the innermost region. */
  protected override repeat(node: Tree.Repeat): void {
    const { body, condition } = node;
    if (!body.statements.some(opensRegion)) return super.repeat(node);
    const opened = this.openRegions(body.statements, condition.end);
    const until = this.tokenAfter(body.statements[body.statements.length - 1].end);
    this.edits.replace(until, until + 'until'.length, ' if ');
    this.expression(condition);
    this.edits.insert(condition.end, ` then ${this.jump(node)} end`);
    this.closeRegions(opened, condition.end);
    this.edits.insert(condition.end, ' until false;');
  }

  /** Lowers the statements, and gives the number of regions that they open. */
  private openRegions(statements: readonly Tree.Statement[], end: number): number {
    const { regions, loop, isVararg } = this.current;
    const rest = `function(${isVararg ? '...' : ''}) `;
    const start = `do local ${this.support.name}_exit =`;
    let previous: Tree.Statement | undefined;
    for (const node of statements) {
      // The statement before may now end in a name or a parenthesis, which would make this one its call.
      if (this.text[node.start] === '(' && previous && this.edits.reaches(previous.start)) {
        this.edits.insert(node.start, ';');
      }
      previous = node;
      if (node.kind === 'Defer') {
        const call = `${start} ${this.use('scopes', 'defer')}(function()`;
        this.edits.replace(node.start, node.start + 'defer'.length, call);
      }
      this.statement(node);
      if (!opensRegion(node)) continue;
      const closed = closedBinding(node)?.name.text;
      const call =
        closed === undefined ? '' : ` ${start} ${this.use('scopes', 'close')}(${closed}, "${closed}"`;
      this.edits.insert(node.end, `${call}, ${rest}`);
      regions.push({ start: node.end, end, loop, jumps: [], hasReturn: false });
    }
    return statements.filter(opensRegion).length;
  }

  private closeRegions(count: number, offset: number): void {
    const { regions, isVararg } = this.current;
    const exit = `${this.support.name}_exit`;
    for (let left = count; left > 0; left--) {
      const [{ jumps, hasReturn }] = regions.splice(-1);
      const when = (code: number, action: string): string => ` if ${exit}[2] == ${code} then ${action} end`;
      const actions = jumps.map((jump, index) => when(index + FIRST_JUMP_CODE, this.jump(jump)));
      if (hasReturn) {
        const code = this.returnsFromRegion() ? `${RETURN_CODE}, ` : '';
        actions.push(when(RETURN_CODE, `return ${code}${this.use('scopes', 'results')}(${exit})`));
      }
      this.edits.insert(offset, ` end${isVararg ? ', ...' : ''})${actions.join('')} end `);
    }
  }

  protected override statement(node: Tree.Statement): void {
    if (node.kind === 'Return' && this.returnsFromRegion()) {
      const comma = node.values.length > 0 ? ',' : '';
      this.edits.replace(node.start, node.start + 'return'.length, `do return ${RETURN_CODE}${comma} `);
      super.statement(node);
      this.edits.insert(node.end, ' end ');
    } else if (node.kind === 'Break' || node.kind === 'Goto') {
      if (this.regionLeftBy(node)) this.edits.replace(node.start, node.end, this.jump(node));
    } else {
      const { loop } = this.current;
      if (LOOPS.includes(node.kind)) this.current.loop = node;
      super.statement(node);
      this.current.loop = loop;
    }
  }

  private returnsFromRegion(): boolean {
    const region = this.current.regions.at(-1);
    if (region) region.hasReturn = true;
    return region !== undefined;
  }

  private regionLeftBy(jump: Jump): Region | undefined {
    const region = this.current.regions.at(-1);
    if (region === undefined) return undefined;
    if (jump.kind !== 'Goto') return region.loop === this.current.loop ? region : undefined;
    const label = this.resolution.labelOf(jump);
    return label && label.start >= region.start && label.start < region.end ? undefined : region;
  }

  /** The statement that makes a jump from here. A `Repeat` stands for the end of that loop. */
  private jump(jump: Jump): string {
    const region = this.regionLeftBy(jump);
    if (region === undefined) return jump.kind === 'Goto' ? `goto ${jump.label.text}` : 'break';
    return `do return ${region.jumps.push(jump) - 1 + FIRST_JUMP_CODE} end `;
  }
}
