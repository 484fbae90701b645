/** Extends the eraser to every conversion that the language makes, by calls of the support code. */
import { Eraser, givesManyValues } from '../../lower/erase-types.ts';
import type { Wrapper } from '../../lower/erased-forms.ts';
import type * as Tree from '../../syntax/tree.ts';
import type { Resolution } from '../../types/resolution.ts';
import { ANY, arrayElementOf, withNil, type Guarantee } from '../../types/guarantee.ts';
import type { SupportPart } from './support-code.ts';

/** What the modules of one bundle share. */
export interface Support {
  /** The variable that holds the support functions. No source contains this name. */
  readonly name: string;
  readonly used: Set<SupportPart>;
}

const ARRAY_MAKERS = ['intarray', 'numarray'];

/** These bypass metamethods, and so need a variant that knows arrays. */
const RAW_BUILTINS = ['next', 'rawget', 'rawset', 'rawlen', 'getmetatable', 'setmetatable'];

/** Spaces and comments. */
const TRIVIA = /(?:[ \t-\r;]|--\[(=*)\[[^]*?\]\1\]|--[^\r\n]*)*/y;

export class ConvertingEraser extends Eraser {
  private varargType: Guarantee = ANY;
  private readonly targets = new Set<Tree.Expression>();

  constructor(
    text: string,
    resolution: Resolution,
    protected readonly support: Support,
    private readonly isMain: boolean,
  ) {
    super(text, resolution, 'lua');
  }

  protected use(part: SupportPart, name: string): string {
    this.support.used.add(part);
    return `${this.support.name}.${name}`;
  }

  /** Where the first token at or after `offset` starts, semicolons aside. */
  protected tokenAfter(offset: number): number {
    TRIVIA.lastIndex = offset;
    TRIVIA.test(this.text);
    return TRIVIA.lastIndex;
  }

  private converterTo({ kind, allowsNil }: Guarantee): string | undefined {
    if (kind !== 'integer' && kind !== 'number') return undefined;
    return this.use('numbers', allowsNil ? `${kind}OrNil` : kind);
  }

  protected override numberConversion(target: Guarantee, found: Guarantee): Wrapper | undefined {
    if (found.kind === 'nil') return undefined;
    if (found.kind === target.kind && (target.allowsNil || !found.allowsNil)) return undefined;
    if (target.kind === 'number' && found.kind === 'integer' && !found.allowsNil) return ['(', ')*1.0'];
    const converter = this.converterTo(target);
    // The outer parentheses prevent a tail call, whose error would have no line.
    return converter === undefined ? undefined : [`(${converter}((`, ')))'];
  }

  protected override arrayConversion(target: Guarantee): Wrapper | undefined {
    const element = arrayElementOf(target);
    return element && [`${this.use('arrays', 'array')}("${element.kind}", `, ')'];
  }

  /** An array converts what it stores. */
  protected override storedType(target: Tree.AssignmentTarget): Guarantee {
    const isElement = target.kind !== 'Name' && arrayElementOf(this.resolution.typeOf(target.object));
    return isElement ? ANY : super.storedType(target);
  }

  protected override statement(node: Tree.Statement): void {
    if (node.kind === 'Assignment') for (const target of node.targets) this.targets.add(target);
    super.statement(node);
  }

  /** Arguments are converted on the line where the parameter list ends, even if no statement follows. */
  protected override functionBlock({ parameters, vararg, results, body }: Tree.FunctionBody): void {
    const typed = parameters.filter(({ annotation }) => annotation !== undefined).map(({ name }) => name);
    if (typed.length > 0) {
      const parenthesis = this.tokenAfter((vararg ?? parameters[parameters.length - 1]).end);
      this.convertInPlace(results?.at(-1)?.end ?? parenthesis + 1, typed);
    }
    this.block(body);
  }

  protected override definition(node: Tree.FunctionBody): void {
    const outer = this.varargType;
    this.varargType = this.resolution.scopeOf(node).varargType;
    super.definition(node);
    this.varargType = outer;
  }

  /** The values of a last call or `...` are converted before any target changes. */
  protected override values(values: readonly Tree.Expression[], targets: readonly Guarantee[]): number {
    const spreads = givesManyValues(values.at(-1)) && targets.length > values.length;
    if (spreads) this.spreadValues(values, targets);
    else values.forEach((value, index) => this.converted(value, targets[index] ?? ANY));
    return targets.length;
  }

  protected override returnedValues(values: readonly Tree.Expression[]): void {
    if (givesManyValues(values.at(-1))) this.spreadValues(values, this.resultTypes);
    else this.values(values, this.resultTypes);
  }

  private spreadValues(values: readonly Tree.Expression[], targets: readonly Guarantee[]): void {
    const lastIndex = values.length - 1;
    const last = values[lastIndex];
    values.slice(0, lastIndex).forEach((value, index) => this.converted(value, targets[index] ?? ANY));
    const wrappers = targets.slice(lastIndex).map((type) => this.numberConversion(type, ANY));
    const names = wrappers.map((_, index) => `v${index}`);
    const results = names.map((name, index) => wrappers[index]?.join(name) ?? name);
    const converter = `(function(${names}, ...) return ${results}, ... end)(`;
    this.wrap(last, wrappers.some(Boolean) ? [converter, ')'] : undefined, () => this.expression(last));
  }

  protected override spreadItems(node: Tree.Expression, item: Guarantee): void {
    this.wrap(node, this.eachTo(item), () => this.expression(node));
  }

  private eachTo(type: Guarantee): Wrapper | undefined {
    const converter = this.converterTo(type);
    return converter === undefined ? undefined : [`${this.use('numbers', 'each')}(${converter}, `, ')'];
  }

  protected override expression(node: Tree.Expression): void {
    this.wrap(node, this.targets.has(node) ? undefined : this.onRead(node), () => super.expression(node));
  }

  private onRead(node: Tree.Expression): Wrapper | undefined {
    switch (node.kind) {
      case 'Vararg':
        return this.eachTo(this.varargType);
      case 'Name':
        return this.resolution.variableOf(node) === undefined ? this.onGlobalRead(node.text) : undefined;
      case 'Member':
      case 'Index': {
        // The operator keeps the text, but never runs it.
        if (this.isMainTest(node))
          return [`${this.use('constant', 'constant')}(${this.isMain ? 'true or' : 'false and'} `, ')'];
        if (this.makesArrays(node)) this.support.used.add('arrays');
        const container = this.resolution.typeOf(node.object);
        return container.kind === 'table' ? this.numberConversion(withNil(container.value), ANY) : undefined;
      }
      default:
        return undefined;
    }
  }

  private onGlobalRead(name: string): Wrapper | undefined {
    if (name === 'ravitype') this.support.used.add('ravitype');
    const needsVariant = this.support.used.has('arrays') && RAW_BUILTINS.includes(name);
    return needsVariant ? [`${this.use('arrays', 'forArrays')}(`, ')'] : undefined;
  }

  private isMainTest(node: Tree.Member | Tree.Index): boolean {
    const { object } = node;
    const isOfRavi =
      object.kind === 'Name' && object.text === 'ravi' && this.resolution.variableOf(object) === undefined;
    return isOfRavi && node.kind === 'Member' && node.name.text === 'ismain';
  }

  private makesArrays(node: Tree.Member | Tree.Index): boolean {
    const key = node.kind === 'Member' ? node.name.text : node.key.kind === 'String' ? node.key.value : '';
    const isOfTable = node.object.kind === 'Name' && node.object.text === 'table';
    return ARRAY_MAKERS.includes(key) || (key === 'slice' && isOfTable);
  }
}
