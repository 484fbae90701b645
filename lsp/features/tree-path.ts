/** Walks over a syntax tree. None recurses, since a chain of operators or calls is as deep as it is long. */
import type * as tree from '../../src/syntax/tree.ts';

export type Node =
  | tree.Chunk
  | tree.Block
  | tree.Statement
  | tree.IfClause
  | tree.Expression
  | tree.TableField
  | tree.Binding
  | tree.VarargParameter
  | tree.Annotation
  | tree.Word;

function partsOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case 'Chunk':
    case 'Do':
      return [node.body];
    case 'Block':
      return node.statements;
    case 'NamedAnnotation':
      return node.parameters;
    case 'ArrayAnnotation':
      return [node.element];
    case 'OptionalAnnotation':
    case 'Parenthesized':
      return [node.inner];
    case 'Binding':
      return [node.name, node.attribute, node.annotation];
    case 'VarargParameter':
      return [node.annotation];
    case 'Function':
      return [...node.parameters, node.vararg, ...(node.results ?? []), node.body];
    case 'Table':
      return node.fields;
    case 'PositionalField':
      return [node.value];
    case 'NamedField':
      return [node.name, node.value];
    case 'KeyedField':
      return [node.key, node.value];
    case 'Binary':
      return [node.left, node.right];
    case 'Unary':
      return [node.operand];
    case 'Cast':
      return [node.annotation, node.operand];
    case 'Member':
      return [node.object, node.name];
    case 'Index':
      return [node.object, node.key];
    case 'Call':
      return [node.callee, ...node.arguments];
    case 'MethodCall':
      return [node.object, node.name, ...node.arguments];
    case 'Local':
      return [...node.bindings, ...node.values];
    case 'LocalFunction':
      return [node.name, node.definition];
    case 'FunctionDeclaration':
      return [node.target, node.definition];
    case 'Assignment':
      return [...node.targets, ...node.values];
    case 'CallStatement':
      return [node.call];
    case 'While':
    case 'IfClause':
      return [node.condition, node.body];
    case 'Repeat':
      return [node.body, node.condition];
    case 'If':
      return [...node.clauses, node.otherwise];
    case 'NumericFor':
      return [node.binding, node.first, node.limit, node.step, node.body];
    case 'GenericFor':
      return [...node.bindings, ...node.values, node.body];
    case 'Return':
      return node.values;
    case 'Goto':
      return [node.label];
    case 'Label':
      return [node.name];
    case 'Defer':
      return [node.definition];
    case 'InvalidStatement':
      return node.expressions;
    case 'Name':
    case 'Word':
    case 'Nil':
    case 'Boolean':
    case 'Integer':
    case 'Float':
    case 'String':
    case 'Vararg':
    case 'InvalidExpression':
    case 'Break':
      return [];
  }
}

/** In the order of the text. The span of a declared function also covers its name, which comes before it. */
export function childrenOf(node: Node): Node[] {
  return partsOf(node).filter((part) => part !== undefined);
}

/** A cursor just after a name is on it, unless another node starts there. */
function childAt(node: Node, offset: number): Node | undefined {
  const touching = childrenOf(node).filter(({ start, end }) => start <= offset && offset <= end);
  const [first] = touching;
  const isDeclaration = node.kind === 'LocalFunction' || node.kind === 'FunctionDeclaration';
  if (isDeclaration || first?.kind === 'Name') return first;
  return touching.find(({ end }) => offset < end) ?? first;
}

/** The nodes around an offset or ending at it, outermost first. It always starts with the chunk. */
export function pathTo(chunk: tree.Chunk, offset: number): Node[] {
  const path: Node[] = [];
  for (let node: Node | undefined = chunk; node !== undefined; node = childAt(node, offset)) path.push(node);
  return path;
}

/** Visits each node before its children, in the order of the text. `false` skips the children. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => boolean | undefined): void {
  const nodes: Node[] = [root];
  const parents: (Node | undefined)[] = [undefined];
  for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
    if (visit(node, parents.pop()) === false) continue;
    const parts = partsOf(node);
    for (let index = parts.length - 1; index >= 0; index--) {
      const part = parts[index];
      if (part === undefined) continue;
      nodes.push(part);
      parents.push(node);
    }
  }
}
