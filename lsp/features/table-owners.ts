/**
 * Names the table that an expression stands for, from the syntax alone. Inference gives up on tables that come
 * from calls, on globals and on modules with a syntax error; their fields must still be found.
 */
import type { ParsedFile } from '../../src/check/finding.ts';
import { argumentsOf, fieldNameOf, requiredString } from '../../src/check/declarations/idioms.ts';
import type * as tree from '../../src/syntax/tree.ts';
import type { Variable } from '../../src/types/resolution.ts';
import { type Node, walk } from '../../src/syntax/visit.ts';

/** The owner of every global. */
export const GLOBALS = '_G';
/** Aliases can be cyclic, and chains of fields of any length. */
const MAX_STEPS = 24;

export type ModuleResolver = (name: string) => string | undefined;

/** Where a constructor is stored: in a variable or a field, or under a key of another constructor. */
type Home = tree.AssignmentTarget | { readonly kind: 'Entry'; readonly table: Node; readonly name: string };

export class TableOwners {
  private readonly origins = new Map<Variable, tree.Expression>();
  private readonly homes = new Map<Node, Home>();
  private readonly metatables = new Map<Node, tree.Expression>();
  /** Variables that get function declarations. One with a metatable is a subclass, not an instance. */
  private readonly classes = new Set<Variable | undefined>();
  private readonly exported: string | undefined;

  constructor(
    private readonly file: ParsedFile,
    private readonly resolveModule: ModuleResolver,
  ) {
    const { chunk, source, hasSyntaxErrors } = file;
    let last = chunk.body.statements.at(-1);
    walk(chunk, (node) => {
      this.note(node);
      // An unclosed block swallows the module's `return`, which its indentation still gives away.
      if (hasSyntaxErrors && node.kind === 'Return' && source.text[node.start - 1] === '\n') last = node;
      return true;
    });
    const returned = last?.kind === 'Return' ? last.values.at(0) : undefined;
    this.exported = returned && this.ownerOf(argumentsOf(returned, 'setmetatable')?.at(0) ?? returned, 0);
  }

  /** The names of a table. They mean the same in every file. */
  namesOf(node: Node): string[] {
    return this.withModule(this.ownerOf(node, 0));
  }

  /** The names of the table in which a global is looked up. */
  namesOfEnvironment(name: tree.Name): string[] {
    return this.withModule(this.ownerOfVariable(this.file.resolution.environmentOf(name), 0));
  }

  /** The variable or field that a constructor is assigned to. */
  targetOf(table: tree.TableConstructor): tree.AssignmentTarget | undefined {
    const home = this.homes.get(table);
    return home?.kind === 'Entry' ? undefined : home;
  }

  private withModule(owner: string | undefined): string[] {
    const { exported } = this;
    if (owner === undefined) return [];
    if (exported === undefined || !`${owner}\0`.startsWith(`${exported}\0`)) return [owner];
    return [owner, `module ${this.file.path}${owner.slice(exported.length)}`];
  }

  private note(node: Node): void {
    const { resolution } = this.file;
    if (node.kind === 'Local') {
      node.bindings.slice(0, node.values.length).forEach(({ name }, index) => {
        const variable = resolution.variableOf(name);
        if (variable?.isReassigned === false) this.origins.set(variable, node.values[index]);
        this.store(node.values[index], name);
      });
    } else if (node.kind === 'Assignment') {
      node.targets.slice(0, node.values.length).forEach((target, at) => this.store(node.values[at], target));
    } else if (node.kind === 'Table') {
      for (const field of node.fields)
        if (field.kind === 'NamedField')
          this.store(field.value, { kind: 'Entry', table: node, name: field.name.text });
    } else if (node.kind === 'FunctionDeclaration' && node.target.kind === 'Member') {
      const { object } = node.target;
      const first = node.definition.parameters.at(0)?.name;
      const self = first?.text === 'self' ? resolution.variableOf(first) : undefined;
      if (self !== undefined) this.origins.set(self, object);
      if (object.kind === 'Name' && object.text !== 'self') this.classes.add(resolution.variableOf(object));
    } else if (node.kind === 'Call') {
      const [table, metatable] = argumentsOf(node, 'setmetatable') ?? [];
      if (table?.kind === 'Table' && metatable?.kind === 'Name') this.metatables.set(table, metatable);
    }
  }

  private store(value: tree.Expression, home: Home): void {
    const table = value.kind === 'Binary' && value.operator === 'or' ? value.right : value;
    const inner = argumentsOf(table, 'setmetatable')?.at(0) ?? table;
    if (inner.kind === 'Table') this.homes.set(inner, home);
  }

  private ownerOfVariable(variable: Variable, steps: number): string {
    if (variable.declaration === undefined) return GLOBALS;
    const own = `variable ${this.file.path} ${variable.declaration.start}`;
    const origin = this.origins.get(variable);
    if (origin === undefined || origin.kind === 'Table') return own;
    const [table, metatable] = argumentsOf(origin, 'setmetatable') ?? [];
    if (table?.kind !== 'Table') return this.ownerOf(table ?? origin, steps + 1) ?? own;
    const isInstance = metatable?.kind === 'Name' && !this.classes.has(variable);
    return (isInstance ? this.ownerOf(metatable, steps + 1) : undefined) ?? own;
  }

  private ownerOf(node: Node | Home, steps: number): string | undefined {
    if (steps > MAX_STEPS) return undefined;
    const within = (owner: string | undefined, name: string | undefined): string | undefined => {
      if (owner === GLOBALS && name === GLOBALS) return GLOBALS;
      return owner === undefined || name === undefined ? undefined : `${owner}\0${name}`;
    };
    switch (node.kind) {
      case 'Name': {
        const { resolution } = this.file;
        const variable = resolution.variableOf(node);
        if (variable !== undefined) return this.ownerOfVariable(variable, steps);
        return within(this.ownerOfVariable(resolution.environmentOf(node), steps), node.text);
      }
      case 'Member':
      case 'Index':
        return within(this.ownerOf(node.object, steps + 1), fieldNameOf(node));
      case 'Entry':
        return within(this.ownerOf(node.table, steps + 1), node.name);
      case 'Parenthesized':
        return this.ownerOf(node.inner, steps + 1);
      case 'Table': {
        const home = this.homes.get(node) ?? this.metatables.get(node);
        return (home && this.ownerOf(home, steps + 1)) ?? `table ${this.file.path} ${node.start}`;
      }
      case 'Call': {
        const name = requiredString(node)?.value;
        return name === undefined ? undefined : `module ${this.resolveModule(name) ?? name}`;
      }
      default:
        return undefined;
    }
  }
}
