/** Files each use of a name under the local that the resolver found for it, or as a global. */
import type { Expression, Name, Statement } from '../../syntax/tree.ts';
import type { Resolution, Variable } from '../../types/resolution.ts';
import type { ControlFlow, FlowNode } from './control-flow.ts';
import type { Globals } from './globals.ts';
import { Local, type Locals, type Role } from './locals.ts';

export class NameUses {
  readonly locals: Locals = { all: [], methodNames: new Map(), unusedVarargs: [] };
  private readonly byVariable = new Map<Variable | undefined, Local>();
  /** For each enclosing function, the node in which it creates the next one in. */
  private readonly suspended: FlowNode[] = [];
  /** The nearest enclosing function that is the value of a local. */
  private holder: Local | undefined = undefined;

  constructor(
    private readonly resolution: Resolution,
    private readonly flow: ControlFlow,
    private readonly globals: Globals,
  ) {}

  /** `holder` is the local whose value the function is. Gives the one before it, for `leaveFunction` to restore. */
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
    const variable = this.resolution.variableOf(name);
    const local = new Local(
      name,
      role,
      variable,
      this.suspended.length,
      this.byVariable.get(variable?.shadowed),
    );
    if (value !== undefined || role !== 'variable') local.values.push(value);
    if (variable?.isReassigned) {
      local.accesses = [{ node: this.flow.current, target: name, value, isLive: false }];
    }
    if (variable !== undefined) this.byVariable.set(variable, local);
    this.locals.all.push(local);
    return local;
  }

  find(name: Name): Local | undefined {
    return this.byVariable.get(this.resolution.variableOf(name));
  }

  isGlobal(expression: Expression, text: string): boolean {
    return expression.kind === 'Name' && expression.text === text && this.find(expression) === undefined;
  }

  /** A mutation reads the name only to assign a field of it. */
  read(name: Name, isMutation: boolean): void {
    const local = this.find(name);
    if (local !== undefined) this.readLocal(local, isMutation);
    else if (!this.usesOwnEnvironment(name)) this.globals.read(name, isMutation);
  }

  write(name: Name, value: Expression | undefined, statement: Statement): void {
    const local = this.find(name);
    if (local === undefined) {
      if (!this.usesOwnEnvironment(name)) this.globals.write(name, value, statement);
      return;
    }
    local.values.push(value);
    local.assignmentCount++;
    if (local.functionDepth < this.suspended.length) local.isCaptured = true;
    else local.accesses?.push({ node: this.flow.current, target: name, value, isLive: false });
  }

  /** Under a local `_ENV` a free name is a field of that table, about which nothing is known. */
  private usesOwnEnvironment(name: Name): boolean {
    const environment = this.byVariable.get(this.resolution.environmentOf(name));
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
