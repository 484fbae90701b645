/**
 * Rewrites a typed program for an engine that lacks some or all of our types. Every token stays on its line.
 * What an annotation does to values is kept: conversions between integers and floats, and default values.
 */
import { Source } from '../syntax/source.ts';
import type * as Tree from '../syntax/tree.ts';
import { analyzeForLoad } from '../types/analyze.ts';
import type { Resolution } from '../types/resolution.ts';
import { ANY, arrayElementOf, withNil, type Guarantee } from '../types/guarantee.ts';
import {
  arrayConversion,
  defaultValue,
  numberConversion,
  raviAnnotation,
  type ErasedDialect,
  type Wrapper,
} from './erased-forms.ts';
import { TextEdits } from './text-edits.ts';

export type { ErasedDialect };

/** Takes and gives a byte string. A program that does not compile is left for the engine to refuse. */
export function eraseTypes(text: string, dialect: ErasedDialect): string {
  const analysis = analyzeForLoad(new Source(text));
  if ('error' in analysis) return text;
  const eraser = new Eraser(text, analysis.resolution, dialect);
  eraser.block(analysis.chunk.body);
  return eraser.edits.apply();
}

export function givesManyValues(expression: Tree.Expression | undefined): boolean {
  return expression?.kind === 'Call' || expression?.kind === 'MethodCall' || expression?.kind === 'Vararg';
}

/** Visits the tree in source order, which puts the edits at one offset in the right order. */
export class Eraser {
  readonly edits: TextEdits;
  protected readonly keepsClose: boolean = true;
  protected resultTypes: readonly Guarantee[] = [];

  constructor(
    protected readonly text: string,
    protected readonly resolution: Resolution,
    private readonly dialect: ErasedDialect,
  ) {
    this.edits = new TextEdits(text);
  }

  /** `arrivals` get their values as the block starts: parameters, or the variables of a loop. */
  block({ statements }: Tree.Block, arrivals: readonly Tree.Name[] = []): void {
    if (statements.length > 0) this.convertInPlace(statements[0].start, arrivals);
    this.statements(statements);
  }

  protected statements(statements: readonly Tree.Statement[]): void {
    for (const statement of statements) this.statement(statement);
  }

  protected statement(node: Tree.Statement): void {
    switch (node.kind) {
      case 'Local':
        return this.local(node);
      case 'Assignment':
        return this.assignment(node);
      case 'LocalFunction':
      case 'FunctionDeclaration':
      case 'Defer':
        return this.definition(node.definition);
      case 'CallStatement':
        return this.expression(node.call);
      case 'Do':
        return this.block(node.body);
      case 'While':
        this.expression(node.condition);
        return this.block(node.body);
      case 'Repeat':
        return this.repeat(node);
      case 'If':
        for (const { condition, body } of node.clauses) {
          this.expression(condition);
          this.block(body);
        }
        return node.otherwise && this.block(node.otherwise);
      case 'NumericFor':
        return this.loop([node.binding], [node.first, node.limit, node.step ?? []].flat(), node.body);
      case 'GenericFor':
        return this.loop(node.bindings, node.values, node.body);
      case 'Return':
        return this.returnedValues(node.values);
      default:
        return;
    }
  }

  protected numberConversion(target: Guarantee, found: Guarantee): Wrapper | undefined {
    return numberConversion(target, found, this.dialect);
  }

  protected arrayConversion(target: Guarantee): Wrapper | undefined {
    return arrayConversion(target, this.dialect);
  }

  protected repeat({ body, condition }: Tree.Repeat): void {
    this.block(body);
    this.expression(condition);
  }

  private local({ bindings, values }: Tree.Local): void {
    const types = bindings.map(({ name }) => this.declaredType(name));
    for (const binding of bindings) this.binding(binding, true);
    const spread = this.values(values, types);
    const { end } = values.at(-1) ?? bindings[bindings.length - 1];
    const defaults = givesManyValues(values.at(-1)) ? [] : types.slice(values.length).map(defaultValue);
    if (defaults.some((value) => value !== 'nil')) {
      this.edits.insert(end, `${values.length === 0 ? ' =' : ','} ${defaults.join(', ')};`);
    }
    this.convertInPlace(end, this.uncheckedNames(bindings.slice(spread)));
  }

  private assignment({ targets, values, end }: Tree.Assignment): void {
    for (const target of targets) this.expression(target);
    const types = targets.map((target) => this.storedType(target));
    const spread = this.values(values, types);
    const names = targets.slice(spread).filter((target) => target.kind === 'Name');
    this.convertInPlace(end, names);
  }

  private loop(
    bindings: readonly Tree.Binding[],
    values: readonly Tree.Expression[],
    body: Tree.Block,
  ): void {
    for (const binding of bindings) this.binding(binding, false);
    for (const value of values) this.expression(value);
    const names = bindings.map(({ name }) => name);
    this.block(body, names);
  }

  protected definition(node: Tree.FunctionBody): void {
    const { parameters, vararg, results } = node;
    for (const parameter of parameters) this.binding(parameter, true);
    if (vararg?.annotation) this.edits.replace(vararg.start, vararg.annotation.end, '...');
    if (results) {
      const colon = this.text.lastIndexOf(':', results[0].start);
      this.edits.replace(colon, results[results.length - 1].end, '');
    }
    const outer = this.resultTypes;
    this.resultTypes = this.resolution.scopeOf(node).resultTypes ?? [];
    this.functionBlock(node);
    this.resultTypes = outer;
  }

  protected functionBlock({ body, parameters }: Tree.FunctionBody): void {
    this.block(body, this.uncheckedNames(parameters));
  }

  /** `<const>` goes too, since only Lua 5.4 reads it and it changes no result. */
  private binding({ name, attribute, annotation, end }: Tree.Binding, raviTakesType: boolean): void {
    if (annotation === undefined && attribute === undefined) return;
    const kept = raviTakesType ? this.keptAnnotation(this.declaredType(name)) : undefined;
    const close = attribute?.text === 'close' && this.keepsClose ? ' <close>' : '';
    this.edits.replace(name.end, end, kept === undefined ? close : `${close}: ${kept}`);
  }

  private keptAnnotation(type: Guarantee): string | undefined {
    return this.dialect === 'ravi' ? raviAnnotation(type) : undefined;
  }

  /** The variables whose values the engine does not convert by itself. */
  private uncheckedNames(bindings: readonly Tree.Binding[]): Tree.Name[] {
    const names = bindings.map(({ name }) => name);
    return names.filter((name) => this.keptAnnotation(this.declaredType(name)) === undefined);
  }

  protected convertInPlace(offset: number, names: readonly Tree.Name[]): void {
    for (const name of names) {
      const wrapper = this.numberConversion(this.declaredType(name), ANY);
      if (wrapper) this.edits.insert(offset, ` ${name.text} = ${wrapper[0]}${name.text}${wrapper[1]}; `);
    }
  }

  /** Converts each value. Gives the index of the first target that a last call or `...` fills, with others. */
  protected values(values: readonly Tree.Expression[], targets: readonly Guarantee[]): number {
    const spreads = givesManyValues(values.at(-1)) && targets.length > values.length;
    const spread = spreads ? values.length - 1 : targets.length;
    values.forEach((value, index) => this.converted(value, index < spread ? targets[index] : ANY));
    return spread;
  }

  /** A last call that gives several typed results passes through a function that converts them. */
  protected returnedValues(values: readonly Tree.Expression[]): void {
    const last = values.at(-1);
    const rest = this.resultTypes.slice(values.length - 1);
    const wrappers = rest.map((type) => this.numberConversion(type, ANY));
    if (last === undefined || !givesManyValues(last) || rest.length < 2 || !wrappers.some(Boolean)) {
      return void this.values(values, this.resultTypes);
    }
    this.values(values.slice(0, -1), this.resultTypes.slice(0, values.length - 1));
    const names = rest.map((_, index) => `v${index}`);
    const results = names.map((name, index) => wrappers[index]?.join(name) ?? name);
    this.wrap(last, [`(function(${names}) return ${results} end)(`, ')'], () => this.expression(last));
  }

  protected declaredType(name: Tree.Name): Guarantee {
    return this.resolution.variableOf(name)?.type ?? ANY;
  }

  protected storedType(target: Tree.AssignmentTarget): Guarantee {
    if (target.kind === 'Name') return this.declaredType(target);
    const container = this.resolution.typeOf(target.object);
    if (container.kind === 'table') return withNil(container.value);
    // Ravi's arrays convert what they store.
    return this.dialect === 'ravi' ? ANY : (arrayElementOf(container) ?? ANY);
  }

  protected converted(node: Tree.Expression, target: Guarantee): void {
    if (node.kind === 'Table') {
      const item = target.kind === 'table' ? withNil(target.value) : ANY;
      this.wrap(node, this.arrayConversion(target), () => this.fields(node, item));
    } else {
      const wrapper = this.numberConversion(target, this.resolution.typeOf(node));
      this.wrap(node, wrapper, () => this.expression(node));
    }
  }

  protected wrap({ start, end }: Tree.Span, wrapper: Wrapper | undefined, visitInside: () => void): void {
    if (wrapper) this.edits.insert(start, ` ${wrapper[0]}`);
    visitInside();
    if (wrapper) this.edits.insert(end, `${wrapper[1]} `);
  }

  protected fields({ fields }: Tree.TableConstructor, item: Guarantee): void {
    for (const field of fields) {
      if (field.kind === 'KeyedField') this.expression(field.key);
      const spreads =
        field === fields.at(-1) && field.kind === 'PositionalField' && givesManyValues(field.value);
      if (spreads) this.spreadItems(field.value, item);
      else this.converted(field.value, item);
    }
  }

  /** A last call or `...` in a constructor, each of whose values is an item. */
  protected spreadItems(node: Tree.Expression, _item: Guarantee): void {
    this.expression(node);
  }

  /** The parentheses keep the cast's precedence, and its single value. */
  private cast(node: Tree.Cast): void {
    const type = this.resolution.typeOf(node);
    const isUnknown = this.resolution.typeOf(node.operand).kind === 'any';
    const kept = isUnknown ? this.keptAnnotation(type) : undefined;
    this.edits.replace(node.start, node.annotation.end, kept === undefined ? '(' : `(@${kept}`);
    if (kept === undefined) this.converted(node.operand, type);
    else this.expression(node.operand);
    this.edits.insert(node.end, ')');
  }

  private binary(node: Tree.Binary): void {
    const needsFloor = node.operator === '//' && this.dialect === 'floats-only';
    this.wrap(node, needsFloor ? ['math.floor(', ')'] : undefined, () => {
      this.expression(node.left);
      if (needsFloor) this.edits.replace(node.operatorStart, node.operatorStart + 2, '/');
      this.expression(node.right);
    });
  }

  protected expression(node: Tree.Expression): void {
    switch (node.kind) {
      case 'Function':
        return this.definition(node);
      case 'Table':
        return this.fields(node, ANY);
      case 'Cast':
        return this.cast(node);
      case 'Binary':
        return this.binary(node);
      case 'Unary':
        return this.expression(node.operand);
      case 'Parenthesized':
        return this.expression(node.inner);
      case 'Member':
        return this.expression(node.object);
      case 'Index':
        this.expression(node.object);
        return this.expression(node.key);
      case 'Call':
      case 'MethodCall':
        this.expression(node.kind === 'Call' ? node.callee : node.object);
        return node.arguments.forEach((argument) => this.expression(argument));
      default:
        return;
    }
  }
}
