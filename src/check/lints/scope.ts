/** The locals in scope during the walk. It files each use of a name under its local, or as a global. */
import type { Expression, Name, Statement } from '../../syntax/tree.ts';
import type { Resolution } from '../../types/resolution.ts';
import type { Flow, FlowNode } from './flow.ts';
import type { Globals } from './globals.ts';
import { Local, type Locals, type Role } from './locals.ts';

export class Scope {
  readonly locals: Locals = { all: [], methodNames: new Map(), unusedVarargs: [] };
  private readonly visible = new Map<string, Local | undefined>();
  private innermost: Local | undefined = undefined;
  private blockDepth = 0;
  /** For each enclosing function, the node in which it creates the next one in. */
  private readonly suspended: FlowNode[] = [];
  /** The nearest enclosing function that is the value of a local. */
  private holder: Local | undefined = undefined;

  constructor(
    private readonly resolution: Resolution,
    private readonly flow: Flow,
    private readonly globals: Globals,
  ) {}

  /** Gives the mark that `close` takes. */
  open(): Local | undefined {
    this.blockDepth++;
    return this.innermost;
  }

  close(mark: Local | undefined): void {
    for (let local = this.innermost; local !== mark && local !== undefined; local = local.previous) {
      this.visible.set(local.name.text, local.hidden);
    }
    this.innermost = mark;
    this.blockDepth--;
  }

  /** Gives the holder that `leaveFunction` takes. */
  enterFunction(holder: Local | undefined): Local | undefined {
    const outer = this.holder;
    this.holder = holder ?? outer;
    this.suspended.push(this.flow.current);
    this.flow.enterFunction();
    return outer;
  }

  leaveFunction(outerHolder: Local | undefined): void {
    this.holder = outerHolder;
    this.flow.current = this.suspended.pop() ?? this.flow.current;
  }

  declare(name: Name, role: Role, value: Expression | undefined): Local {
    const hidden = this.visible.get(name.text);
    const local = new Local(name, role, this.suspended.length, this.blockDepth, this.innermost, hidden);
    if (value !== undefined || role !== 'variable') local.values.push(value);
    if (this.resolution.variableOf(name)?.isReassigned) {
      local.accesses = [{ node: this.flow.current, target: name, value, isLive: false }];
    }
    this.visible.set(name.text, (this.innermost = local));
    this.locals.all.push(local);
    return local;
  }

  find(name: Name): Local | undefined {
    return this.visible.get(name.text);
  }

  isGlobal(expression: Expression, text: string): boolean {
    return expression.kind === 'Name' && expression.text === text && this.find(expression) === undefined;
  }

  /** A mutation reads the name only to assign a field of it. */
  read(name: Name, isMutation: boolean): void {
    const local = this.find(name);
    if (local !== undefined) this.readLocal(local, isMutation);
    else if (!this.usesOwnEnvironment()) this.globals.read(name, isMutation, this.innermost);
  }

  write(name: Name, value: Expression | undefined, statement: Statement): void {
    const local = this.find(name);
    if (local === undefined) {
      if (!this.usesOwnEnvironment()) this.globals.write(name, value, statement, this.innermost);
      return;
    }
    local.values.push(value);
    local.assignmentCount++;
    if (local.functionDepth < this.suspended.length) local.isCaptured = true;
    else local.accesses?.push({ node: this.flow.current, target: name, value, isLive: false });
  }

  /** Under a local `_ENV` a free name is a field of that table, about which nothing is known. */
  private usesOwnEnvironment(): boolean {
    const environment = this.visible.get('_ENV');
    if (environment !== undefined) this.readLocal(environment, false);
    return environment !== undefined;
  }

  private readLocal(local: Local, isMutation: boolean): void {
    const { holder } = this;
    if (isMutation) local.mutationCount++;
    else local.readCount++;
    if (holder !== local) {
      local.isReadByOthers = true;
      if (holder === undefined) local.isReadOutsideLocalFunctions = true;
      else (holder.callees ??= []).push(local);
    }
    if (local.accesses === undefined) return;
    let node = this.flow.current;
    if (local.functionDepth < this.suspended.length) {
      local.isCaptured = true;
      node = this.suspended[local.functionDepth];
    }
    local.accesses.push({ node, target: undefined, value: undefined, isLive: false });
  }
}
