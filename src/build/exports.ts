/** What a library's chunk returns, as far as its text shows. */
import type { Call, Chunk, Expression, FunctionBody, Name } from '../syntax/tree.ts';
import { walk } from '../syntax/visit.ts';
import type { Resolution, Variable } from '../types/resolution.ts';
import { ANY, type Guarantee } from '../types/guarantee.ts';

export interface Parameter {
  readonly name: string;
  readonly type: Guarantee;
}

export interface Signature {
  readonly kind: 'function';
  readonly parameters: readonly Parameter[];
  readonly rest: Guarantee | undefined;
  readonly results: readonly Guarantee[] | undefined;
}

export type Shape =
  | Signature
  | { readonly kind: 'record'; readonly fields: ReadonlyMap<string, Shape> }
  | { readonly kind: 'value'; readonly type: Guarantee };

const UNKNOWN: Shape = { kind: 'value', type: ANY };
/** Bounds the work on tables that hold each other, and on long chains of locals. */
const MAX_DEPTH = 6;

interface Store {
  readonly key: string;
  /** Absent unless the store is sure to run, with a value that the text shows. */
  readonly value: Expression | undefined;
}

class ShapeFinder {
  private readonly initializers = new Map<Variable | undefined, Expression | undefined>();
  private readonly stores = new Map<Variable, Store[]>();
  /** Locals that are given to `setmetatable`. */
  private readonly decorated = new Set<Variable | undefined>();
  private readonly shapes = new Map<Variable, Shape>();

  constructor(
    chunk: Chunk,
    private readonly resolution: Resolution,
  ) {
    const topLevel = new Set<object>(chunk.body.statements);
    for (const statement of chunk.body.statements) {
      if (statement.kind === 'LocalFunction') this.initialize(statement.name, statement.definition);
      if (statement.kind !== 'Local') continue;
      statement.bindings.forEach(({ name }, index) => this.initialize(name, statement.values[index]));
    }
    walk(chunk, (node) => {
      const isSure = topLevel.has(node);
      if (node.kind === 'FunctionDeclaration') {
        const { target, definition } = node;
        this.store(target, isSure ? definition : undefined);
      } else if (node.kind === 'Call') {
        const table = decoratedBy(node);
        if (table?.kind === 'Name') this.decorated.add(resolution.variableOf(table));
      } else if (node.kind === 'Assignment') {
        const { targets, values } = node;
        targets.forEach((target, index) => this.store(target, isSure ? values[index] : undefined));
      }
    });
  }

  shapeOf(expression: Expression | undefined, depth: number): Shape {
    if (expression === undefined || depth > MAX_DEPTH) return UNKNOWN;
    switch (expression.kind) {
      case 'Parenthesized':
        return this.shapeOf(expression.inner, depth);
      case 'Function':
        return this.signatureOf(expression);
      case 'Name':
        return this.shapeOfName(expression, depth);
      default:
        return (
          this.recordOf(expression, [], depth) ?? { kind: 'value', type: this.resolution.typeOf(expression) }
        );
    }
  }

  private initialize(name: Name, value: Expression | undefined): void {
    this.initializers.set(this.resolution.variableOf(name), value);
  }

  private store(target: Expression, value: Expression | undefined): void {
    if ((target.kind !== 'Member' && target.kind !== 'Index') || target.object.kind !== 'Name') return;
    const variable = this.resolution.variableOf(target.object);
    const key = target.kind === 'Member' ? target.name.text : literalOf(target.key);
    if (variable === undefined || key === undefined) return;
    const stores = this.stores.get(variable) ?? [];
    stores.push({ key, value });
    this.stores.set(variable, stores);
  }

  private shapeOfName(name: Name, depth: number): Shape {
    const variable = this.resolution.variableOf(name);
    if (variable === undefined) return UNKNOWN;
    if (depth > 0 && this.decorated.has(variable)) return UNKNOWN;
    const known = this.shapes.get(variable);
    if (known !== undefined) return known;

    const declared: Shape = { kind: 'value', type: variable.type };
    const value = this.initializers.get(variable);
    const mayHaveShape = ['any', 'table', 'closure'].includes(variable.type.kind);
    if (variable.isReassigned || value === undefined || !mayHaveShape) return declared;
    // A table that holds itself meets this entry.
    this.shapes.set(variable, declared);
    const shape =
      this.recordOf(value, this.stores.get(variable) ?? [], depth) ?? this.shapeOf(value, depth + 1);
    const isVague = shape.kind === 'value' && variable.type.kind !== 'any';
    this.shapes.set(variable, isVague ? declared : shape);
    return isVague ? declared : shape;
  }

  /** Nothing unless the value is a constructor that ends up with named fields. */
  private recordOf(value: Expression, later: readonly Store[], depth: number): Shape | undefined {
    // Only the library's own table is copied despite a metatable. One inside it becomes a handle.
    const table = (depth === 0 && value.kind === 'Call' ? decoratedBy(value) : undefined) ?? value;
    if (table !== value && table.kind === 'Name') return this.shapeOf(table, depth);
    if (table.kind !== 'Table') return undefined;

    const own = table.fields.flatMap((field): Store[] => {
      if (field.kind === 'PositionalField') return [];
      const key = field.kind === 'NamedField' ? field.name.text : literalOf(field.key);
      return key === undefined ? [] : [{ key, value: field.value }];
    });
    const fields = new Map<string, Shape>();
    for (const { key, value } of [...own, ...later]) {
      fields.set(key, fields.has(key) ? UNKNOWN : this.shapeOf(value, depth + 1));
    }
    return fields.size > 0 ? { kind: 'record', fields } : undefined;
  }

  private signatureOf(definition: FunctionBody): Signature {
    const { varargType, resultTypes } = this.resolution.scopeOf(definition);
    const parameters = definition.parameters.map(({ name }) => ({
      name: name.text,
      type: this.resolution.variableOf(name)?.type ?? ANY,
    }));
    return { kind: 'function', parameters, rest: definition.vararg && varargType, results: resultTypes };
  }
}

function decoratedBy({ callee, arguments: [table] }: Call): Expression | undefined {
  return callee.kind === 'Name' && callee.text === 'setmetatable' ? table : undefined;
}

function literalOf(key: Expression): string | undefined {
  return key.kind === 'String' ? key.value : undefined;
}

/** The shape of the first value of the chunk's last `return`. */
export function returnedShape(chunk: Chunk, resolution: Resolution): Shape {
  const last = chunk.body.statements.at(-1);
  return last?.kind === 'Return' ? new ShapeFinder(chunk, resolution).shapeOf(last.values[0], 0) : UNKNOWN;
}

/** `default` is taken, and a `then` would make `await import()` call it. */
export function namedExports(shape: Shape): string[] {
  const keys = shape.kind === 'record' ? [...shape.fields.keys()] : [];
  return keys.filter((key) => /^[A-Za-z_$][\w$]*$/.test(key) && key !== 'default' && key !== 'then');
}
