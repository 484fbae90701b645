/** Says what each name in a file is, in the terms of semantic tokens. */
import type { Analysis } from '../../src/check/project/project.ts';
import type { Type } from '../../src/types/type.ts';
import type * as tree from '../../src/syntax/tree.ts';
import { type Node, walk } from '../../src/syntax/visit.ts';

export const TOKEN_TYPES = [
  'variable',
  'parameter',
  'function',
  'method',
  'property',
  'namespace',
  'type',
] as const;
/** `global` is not in the protocol, so only a client that lists it gets it. Others see globals as `static`. */
export const TOKEN_MODIFIERS = ['declaration', 'readonly', 'static', 'defaultLibrary', 'global'] as const;

export type TokenType = (typeof TOKEN_TYPES)[number];
export type TokenModifier = (typeof TOKEN_MODIFIERS)[number];

export interface ClassifiedName extends tree.Span {
  readonly type: TokenType;
  readonly modifiers: readonly TokenModifier[];
}

function isFunction({ kind }: Type): boolean {
  return kind === 'signature' || kind === 'function';
}

class Classifier {
  readonly names: ClassifiedName[] = [];
  private readonly parameters = new Set<tree.Name | undefined>();

  constructor(private readonly analysis: Analysis) {}

  visit(node: Node, parent: Node | undefined): void {
    switch (node.kind) {
      case 'Function':
        for (const { name } of node.parameters) this.parameters.add(name);
        return;
      case 'Name':
        return this.addName(node, parent);
      case 'Member':
        return this.addMember(node, parent);
      case 'MethodCall':
        return this.add(node.name, 'method', []);
      case 'NamedField':
        return this.add(node.name, node.value.kind === 'Function' ? 'function' : 'property', ['declaration']);
      case 'NamedAnnotation': {
        // The parts of a dotted name may be apart, even on several lines.
        const written = /^[\w.]*/.exec(this.analysis.file.source.text.slice(node.start, node.end))?.[0] ?? '';
        return this.add({ start: node.start, end: node.start + written.length }, 'type', []);
      }
      default:
    }
  }

  private add({ start, end }: tree.Span, type: TokenType, modifiers: TokenModifier[]): void {
    if (start < end) this.names.push({ start, end, type, modifiers });
  }

  private isLibraryGlobal(node: tree.Expression): boolean {
    const { file, environment } = this.analysis;
    if (node.kind !== 'Name' || file.resolution.variableOf(node) !== undefined) return false;
    return environment.platform.hasGlobal(node.text);
  }

  private addMember(node: tree.Member, parent: Node | undefined): void {
    if (parent?.kind === 'FunctionDeclaration')
      return this.add(node.name, parent.isMethod ? 'method' : 'function', ['declaration']);
    const isCalled = parent?.kind === 'Call' && parent.callee === node;
    const type = isCalled || isFunction(this.analysis.inferred.typeOf(node)) ? 'function' : 'property';
    this.add(node.name, type, this.isLibraryGlobal(node.object) ? ['defaultLibrary'] : []);
  }

  private addName(node: tree.Name, parent: Node | undefined): void {
    const { file, inferred, environment } = this.analysis;
    const variable = file.resolution.variableOf(node);
    const inferredType = inferred.typeOf(node);
    const isDeclaredFunction = parent?.kind === 'FunctionDeclaration' || parent?.kind === 'LocalFunction';
    let type: TokenType = isDeclaredFunction || isFunction(inferredType) ? 'function' : 'variable';
    const modifiers: TokenModifier[] = [];
    if (isDeclaredFunction || variable?.declaration === node) modifiers.push('declaration');
    if (variable !== undefined) {
      if (this.parameters.has(variable.declaration)) type = 'parameter';
      if (variable.attribute !== undefined) modifiers.push('readonly');
    } else {
      modifiers.push('static', 'global');
      if (environment.readOnlyGlobals.has(node.text)) modifiers.push('readonly');
      if (parent?.kind === 'Call' && parent.callee === node) type = 'function';
      if (this.isLibraryGlobal(node)) {
        modifiers.push('defaultLibrary');
        if (inferredType.kind === 'reference') type = 'namespace';
      }
    }
    this.add(node, type, modifiers);
  }
}

/** The names that overlap a span, in the order of the text. */
export function classifyNames(analysis: Analysis, within: tree.Span): ClassifiedName[] {
  const classifier = new Classifier(analysis);
  walk(analysis.file.chunk, (node, parent) => {
    classifier.visit(node, parent);
    return node.start <= within.end && within.start <= node.end;
  });
  return classifier.names
    .filter(({ start, end }) => start < within.end && within.start < end)
    .sort((left, right) => left.start - right.start);
}
