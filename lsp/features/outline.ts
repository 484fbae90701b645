/** The declarations of a file, nested as in its text. It needs the syntax only. */
import { SymbolKind } from 'vscode-languageserver';
import type * as tree from '../../src/syntax/tree.ts';
import { type Node, walk } from '../../src/syntax/visit.ts';

/** Deeper entries join their parent's siblings, which keeps every later pass shallow. */
const MAX_DEPTH = 32;

export interface OutlineEntry {
  readonly name: string;
  readonly kind: SymbolKind;
  /** The parameters of a function. */
  readonly detail: string | undefined;
  readonly span: tree.Span;
  readonly nameSpan: tree.Span;
  readonly children: OutlineEntry[];
  /** It is declared with `local`. */
  readonly isLocal: boolean;
}

interface Declaration {
  readonly name: tree.Span;
  readonly span: tree.Span;
  readonly value: tree.Expression | undefined;
  readonly kind: SymbolKind;
  readonly isLocal?: boolean;
}

/** A lone name spans its statement. One of several spans only itself, so that siblings never overlap. */
function listed(statement: tree.Span, count: number, name: tree.Span): tree.Span {
  return count === 1 ? statement : name;
}

function isStructure(value: tree.Expression | undefined): boolean {
  return value?.kind === 'Function' || (value?.kind === 'Table' && value.fields.length > 0);
}

function declarationsOf(node: Node, isTopLevel: boolean): Declaration[] {
  switch (node.kind) {
    case 'Local':
      return node.bindings.map(({ name, attribute }, index) => ({
        name,
        span: listed(node, node.bindings.length, name),
        value: node.values.at(index),
        kind: attribute === undefined ? SymbolKind.Variable : SymbolKind.Constant,
        isLocal: true,
      }));
    case 'LocalFunction':
      return [
        { name: node.name, span: node, value: node.definition, kind: SymbolKind.Function, isLocal: true },
      ];
    case 'FunctionDeclaration': {
      const kind = node.isMethod ? SymbolKind.Method : SymbolKind.Function;
      return [{ name: node.target, span: node, value: node.definition, kind }];
    }
    case 'Assignment':
      return node.targets.flatMap((name, index) => {
        const value = node.values.at(index);
        if (name.kind === 'Index' || !(isTopLevel || isStructure(value))) return [];
        const kind = name.kind === 'Name' ? SymbolKind.Variable : SymbolKind.Field;
        return [{ name, span: listed(node, node.targets.length, name), value, kind }];
      });
    case 'NamedField':
      return [{ name: node.name, span: node, value: node.value, kind: SymbolKind.Field }];
    default:
      return [];
  }
}

function detailOf({ parameters, vararg }: tree.FunctionBody): string {
  const names = parameters.filter(({ name }) => name.start < name.end).map(({ name }) => name.text);
  return `(${[...names, ...(vararg ? ['...'] : [])].join(', ')})`;
}

function entryOf({ name, span, value, kind, isLocal = false }: Declaration, text: string): OutlineEntry {
  const isFunction = value?.kind === 'Function';
  const bytes = text.slice(name.start, name.end).replace(/[ \t\r\n]+/g, '');
  return {
    // Decoding also copies the name, so that an entry does not keep the whole text alive.
    name: Buffer.from(bytes, 'latin1').toString(),
    kind: isFunction && kind !== SymbolKind.Method ? SymbolKind.Function : kind,
    detail: isFunction ? detailOf(value) : undefined,
    span: { start: Math.min(span.start, name.start), end: Math.max(span.end, name.end) },
    nameSpan: { start: name.start, end: name.end },
    children: [],
    isLocal,
  };
}

export function outlineOf(chunk: tree.Chunk, text: string): OutlineEntry[] {
  const roots: OutlineEntry[] = [];
  const open: OutlineEntry[] = [];
  const topLocals = new Set<string>();
  walk(chunk, (node, parent) => {
    for (const declaration of declarationsOf(node, parent === chunk.body)) {
      const entry = entryOf(declaration, text);
      const isReassignment = node.kind === 'Assignment' && topLocals.has(entry.name);
      if (entry.name === '' || (isReassignment && !isStructure(declaration.value))) continue;
      if (entry.isLocal && parent === chunk.body) topLocals.add(entry.name);
      while (open.length > 0 && open[open.length - 1].span.end < entry.span.end) open.pop();
      (open.at(-1)?.children ?? roots).push(entry);
      if (open.length < MAX_DEPTH && declaration.span !== declaration.name) open.push(entry);
    }
    return true;
  });
  return roots;
}
