/** The one way to go through a syntax tree. Nothing here recurses: a chain of operators or calls is as deep as it is long. */
import type * as tree from './tree.ts';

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

function pushAll(stack: Node[], nodes: readonly Node[]): void {
  for (let index = nodes.length - 1; index >= 0; index--) stack.push(nodes[index]);
}

function pushIfPresent(stack: Node[], node: Node | undefined): void {
  if (node !== undefined) stack.push(node);
}

/** Pushes the last child first, so that they are popped in the order of the text. */
export function pushChildren(stack: Node[], node: Node): void {
  switch (node.kind) {
    case 'Name':
    case 'Word':
    case 'String':
    case 'Integer':
    case 'Nil':
    case 'Boolean':
    case 'Float':
    case 'Vararg':
    case 'InvalidExpression':
    case 'Break':
      return;
    case 'Member':
      return void stack.push(node.name, node.object);
    case 'Call':
      pushAll(stack, node.arguments);
      return void stack.push(node.callee);
    case 'MethodCall':
      pushAll(stack, node.arguments);
      return void stack.push(node.name, node.object);
    case 'Index':
      return void stack.push(node.key, node.object);
    case 'Binary':
      return void stack.push(node.right, node.left);
    case 'Unary':
      return void stack.push(node.operand);
    case 'Table':
      return pushAll(stack, node.fields);
    case 'PositionalField':
      return void stack.push(node.value);
    case 'NamedField':
      return void stack.push(node.value, node.name);
    case 'KeyedField':
      return void stack.push(node.value, node.key);
    case 'Block':
      return pushAll(stack, node.statements);
    case 'CallStatement':
      return void stack.push(node.call);
    case 'Local':
      pushAll(stack, node.values);
      return pushAll(stack, node.bindings);
    case 'Binding':
      pushIfPresent(stack, node.annotation);
      pushIfPresent(stack, node.attribute);
      return void stack.push(node.name);
    case 'Assignment':
      pushAll(stack, node.values);
      return pushAll(stack, node.targets);
    case 'If':
      pushIfPresent(stack, node.otherwise);
      return pushAll(stack, node.clauses);
    case 'While':
    case 'IfClause':
      return void stack.push(node.body, node.condition);
    case 'Return':
      return pushAll(stack, node.values);
    case 'Function':
      stack.push(node.body);
      if (node.results !== undefined) pushAll(stack, node.results);
      pushIfPresent(stack, node.vararg);
      return pushAll(stack, node.parameters);
    case 'LocalFunction':
      return void stack.push(node.definition, node.name);
    case 'FunctionDeclaration':
      return void stack.push(node.definition, node.target);
    case 'Defer':
      return void stack.push(node.definition);
    case 'Chunk':
    case 'Do':
      return void stack.push(node.body);
    case 'Repeat':
      return void stack.push(node.condition, node.body);
    case 'NumericFor':
      stack.push(node.body);
      pushIfPresent(stack, node.step);
      return void stack.push(node.limit, node.first, node.binding);
    case 'GenericFor':
      stack.push(node.body);
      pushAll(stack, node.values);
      return pushAll(stack, node.bindings);
    case 'Goto':
      return void stack.push(node.label);
    case 'Label':
      return void stack.push(node.name);
    case 'Parenthesized':
    case 'OptionalAnnotation':
      return void stack.push(node.inner);
    case 'Cast':
      return void stack.push(node.operand, node.annotation);
    case 'NamedAnnotation':
      return pushAll(stack, node.parameters);
    case 'ArrayAnnotation':
      return void stack.push(node.element);
    case 'VarargParameter':
      return pushIfPresent(stack, node.annotation);
    case 'InvalidStatement':
      return pushAll(stack, node.expressions);
    default:
      return node satisfies never;
  }
}

/** In the order of the text. The span of a declared function also covers its name, which comes before it. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  pushChildren(children, node);
  return children.reverse();
}

/** Visits each node before its children, in the order of the text. `false` skips the children. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => boolean | void): void {
  const nodes: Node[] = [root];
  const parents: (Node | undefined)[] = [undefined];
  for (let node = nodes.pop(); node !== undefined; node = nodes.pop()) {
    if (visit(node, parents.pop()) === false) continue;
    pushChildren(nodes, node);
    while (parents.length < nodes.length) parents.push(node);
  }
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
