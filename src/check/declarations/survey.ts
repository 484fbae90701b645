/** The one walk that finds what a file does with its variables, tables and functions, and attaches its doc comments. */
import type * as tree from '../../syntax/tree.ts';
import { type Node, pushChildren } from '../../syntax/visit.ts';
import { BUILT_IN_ANNOTATIONS } from '../../types/annotations.ts';
import type { Variable } from '../../types/resolution.ts';
import type { TypeParameter } from '../../types/type.ts';
import type { DocBlock } from '../comments/doc-block.ts';
import { DocComments } from '../comments/doc-comments.ts';
import { FileTags } from '../comments/tags.ts';
import type { ParsedFile } from '../finding.ts';
import { CHUNK_KEY } from './declarations.ts';
import {
  fieldNameOf,
  isCall,
  isMultiple,
  isName,
  lastNameOf,
  requiredString,
  withoutLibraryDefault,
  withoutParentheses,
  withoutSelfDefault,
} from './idioms.ts';
import { FunctionNotes, type Source, type Store, VariableNotes } from './notes.ts';
import { Sites } from './sites.ts';

/** These neither keep nor add to the tables that they are given. */
const HARMLESS_CALLEES = new Set(
  'pairs ipairs next type print tostring assert getmetatable rawget rawlen unpack error select'.split(' '),
);

/** A block above a line, for the first function that starts on that line. */
const MAX_TESTED_CALL_LENGTH = 80;

interface WaitingDoc {
  readonly doc: DocBlock;
  readonly lineEnd: number;
}

export class Survey {
  readonly sites: Sites;
  readonly tags: FileTags;
  /** The main chunk first, and each function before those within it. */
  readonly functions: FunctionNotes[] = [];
  /** By their bodies, which outlive an edit to the statement that holds them. */
  readonly functionNotes = new Map<tree.Block, FunctionNotes>();
  /** Those of each function together, in the order of `functions`. */
  readonly stores: Store[] = [];
  readonly globalStores: Store[] = [];
  readonly globalsRead = new Set<string>();
  readonly metatableCalls: tree.Call[] = [];
  /** Variables and paths that are passed to functions, or become one of several values that something may have. */
  readonly escapes: tree.Expression[] = [];
  readonly requiredNames = new Set<string>();
  /** Fields that are compared with nil, used as a condition or given to `type`. */
  readonly testedFields = new Set<string>();
  readonly testedGlobals = new Set<string>();
  /** Calls that are tested so, by their text. */
  readonly testedCalls = new Set<string>();
  readonly storedFields = new Set<string>();
  /** The doc comments of assignments, loops and the fields of constructors. */
  readonly docs = new Map<Node, DocBlock>();

  private readonly variables: (VariableNotes | undefined)[];
  private readonly comments: DocComments;
  private readonly pending: Node[] = [];
  private current: FunctionNotes;
  private waiting: WaitingDoc | undefined;
  private readonly functionArguments = new Set<tree.FunctionBody>();
  private readonly globalClasses = new Map<string, DocBlock>();

  constructor(readonly file: ParsedFile) {
    const { path, source, chunk } = file;
    this.sites = new Sites(path);
    this.tags = new FileTags(path, source.text, this.sites);
    this.comments = new DocComments(source, chunk.comments);
    this.variables = new Array<VariableNotes | undefined>(chunk.nameCount).fill(undefined);
    this.current = new FunctionNotes(undefined, chunk.body, { path, key: CHUNK_KEY }, undefined, []);
    this.functions.push(this.current);
    for (const notes of this.functions) this.walkFunction(notes);
    for (const block of this.comments.unattached) {
      const { anchor, typeParameters } = this.functionAround(block.start);
      this.tags.read(block, anchor.key, typeParameters);
    }
  }

  /** Nothing for a global, and for the chunk's `_ENV`. */
  notesOf(name: tree.Name): VariableNotes | undefined {
    const variable = this.file.resolution.variableOf(name);
    return variable && this.notesOfVariable(variable);
  }

  notesOfVariable({ declaration }: Variable): VariableNotes | undefined {
    return declaration && this.variables[declaration.id];
  }

  /** It is looked up in the real globals, and not in a local `_ENV`. */
  isGlobal(name: tree.Name): boolean {
    const { resolution } = this.file;
    return (
      resolution.variableOf(name) === undefined && resolution.environmentOf(name).declaration === undefined
    );
  }

  /** The `x` of `x`, `_G.x` and `_ENV.x`, if that is a global. */
  globalNameOf(node: tree.Expression): string | undefined {
    if (node.kind === 'Name') return this.isGlobal(node) ? node.text : undefined;
    if (node.kind !== 'Member' && node.kind !== 'Index') return undefined;
    return this.isGlobalTable(node.object) ? fieldNameOf(node) : undefined;
  }

  private isGlobalTable(node: tree.Expression): boolean {
    return isName(node, '_G') || (isName(node, '_ENV') && this.notesOf(node) === undefined);
  }

  /** The innermost function that holds an offset. */
  functionAround(offset: number): FunctionNotes {
    let around = this.functions[0];
    for (let inner; (inner = around.childAt(offset)) !== undefined;) around = inner;
    return around;
  }

  private walkFunction(notes: FunctionNotes): void {
    const { pending } = this;
    this.current = notes;
    this.waiting = undefined;
    const { node: definition } = notes;
    // The resolver stops at the limit of nesting, and what lies beyond has no variables.
    if (definition !== undefined && this.file.resolution.scopeOf(definition).definition === undefined) return;
    definition?.parameters.forEach((binding, position) => {
      this.declare(binding.name, binding).parameterPosition = position;
    });
    pending.push(notes.body);
    for (const annotation of [definition?.vararg, ...(definition?.results ?? [])])
      if (annotation) pending.push(annotation);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) this.visit(node);
    notes.children.sort((left, right) => left.start - right.start);
  }

  private declare(name: tree.Name, binding?: tree.Binding): VariableNotes {
    if (binding?.annotation !== undefined) this.pending.push(binding.annotation);
    return (this.variables[name.id] = new VariableNotes(name, this.current, binding?.annotation));
  }

  private pushAll(nodes: readonly Node[]): void {
    for (let index = nodes.length - 1; index >= 0; index--) this.pending.push(nodes[index]);
  }

  private visit(node: Node): void {
    switch (node.kind) {
      case 'Name':
        if (this.isGlobal(node)) this.globalsRead.add(node.text);
        return;
      case 'Member':
        if (node.object.kind === 'Name') this.notesOf(node.object)?.noteRead(node.name.text);
        return void this.pending.push(node.object);
      case 'Call':
      case 'MethodCall':
        this.noteOperand(node.kind === 'Call' ? node.callee : node.object);
        this.visitCall(node);
        break;
      case 'Index':
        this.noteOperand(node.object);
        break;
      case 'Binary':
        if (node.operator === 'and' || node.operator === 'or') {
          this.noteTest(node.left);
          this.noteEscape(node.right);
          // `unpack or table.unpack`
          if (
            node.operator === 'or' &&
            node.right.kind === 'Member' &&
            isName(node.left, node.right.name.text)
          )
            this.noteTest(node.right);
        } else if (node.right.kind === 'Nil') this.noteTest(node.left);
        else if (node.left.kind === 'Nil') this.noteTest(node.right);
        else if (node.operator !== '==' && node.operator !== '~=') this.noteOperand(node.left, node.right);
        break;
      case 'Unary':
        if (node.operator === 'not') this.noteTest(node.operand);
        else this.noteOperand(node.operand);
        break;
      case 'IfClause':
      case 'While':
      case 'Repeat':
        this.noteTest(node.condition);
        break;
      case 'Function':
        this.addFunction(node, '', node, undefined).isArgument = this.functionArguments.delete(node);
        return;
      case 'Table':
        return this.visitTable(node);
      case 'Local':
        return this.visitLocal(node);
      case 'LocalFunction': {
        const notes = this.declare(node.name);
        notes.doc = this.docOf(node);
        notes.sources.push({ values: [node.definition], position: 0 });
        return void this.addFunction(node.definition, node.name.text, node.name, notes.doc);
      }
      case 'FunctionDeclaration':
        return this.visitAssignment(node, [node.target], [node.definition]);
      case 'Assignment':
        return this.visitAssignment(node, node.targets, node.values);
      case 'NumericFor':
      case 'GenericFor':
        return this.visitLoop(node);
      case 'Return':
        this.current.returns.push(node);
        return this.visitValues(node.values, this.docOf(node), []);
      case 'CallStatement':
        this.docOf(node);
        break;
      case 'NamedAnnotation':
        if (node.parameters.length === 0 && !BUILT_IN_ANNOTATIONS.has(node.name)) {
          this.tags.typeUses.push({ name: node.name, range: node, place: 'annotation' });
        }
        break;
      default:
    }
    pushChildren(this.pending, node);
  }

  /** Reads the comment of a statement or a field. `owner` is the table that it defines a field of. */
  private docOf(node: Node, owner?: tree.Expression): DocBlock | undefined {
    const block = this.comments.around(node);
    if (block === undefined) return undefined;
    const doc = this.tags.read(block, this.current.anchor.key, this.typeParametersFor(owner));
    const lineEnd = this.file.source.text.indexOf('\n', node.start);
    if (doc.parameters.size > 0) this.waiting = { doc, lineEnd: lineEnd < 0 ? Infinity : lineEnd };
    this.docs.set(node, doc);
    return doc;
  }

  /** The methods of a generic class can name its type parameters. */
  private typeParametersFor(owner: tree.Expression | undefined): readonly TypeParameter[] {
    const doc =
      owner?.kind === 'Name' ? (this.notesOf(owner)?.doc ?? this.globalClasses.get(owner.text)) : undefined;
    const own = doc?.boundType?.typeParameters ?? [];
    return own.length === 0 ? this.current.typeParameters : [...own, ...this.current.typeParameters];
  }

  private addFunction(
    node: tree.FunctionBody,
    name: string,
    nameRange: tree.Span,
    given: DocBlock | undefined,
    owner?: tree.Expression,
  ): FunctionNotes {
    const { current, waiting } = this;
    const inScope = this.typeParametersFor(owner);
    const inline = given === undefined ? this.comments.above(node) : undefined;
    const direct = inline === undefined ? given : this.tags.read(inline, current.anchor.key, inScope);
    const doc = direct ?? (waiting !== undefined && node.start < waiting.lineEnd ? waiting.doc : undefined);
    this.waiting = undefined;
    const range = nameRange === node ? { start: node.start, end: node.start + 'function'.length } : nameRange;
    const anchor = this.sites.add(`${current.anchor.key}/${name}()`, range, doc?.range);
    const notes = new FunctionNotes(
      node,
      node.body,
      anchor,
      current,
      doc?.typeParameters.length ? [...doc.typeParameters, ...inScope] : inScope,
    );
    notes.doc = doc;
    notes.hasOwnDoc = direct !== undefined;
    notes.owner = owner;
    this.functions.push(notes);
    this.functionNotes.set(node.body, notes);
    current.children.push(notes);
    return notes;
  }

  /** A function that is the first value takes its name from the first target, and the statement's comment. */
  private visitValues(
    values: readonly tree.Expression[],
    doc: DocBlock | undefined,
    targets: readonly tree.AssignmentTarget[],
  ): void {
    const [first] = values;
    if (first?.kind !== 'Function') return this.pushAll(values);
    const target = targets.at(0);
    const owner = target?.kind === 'Name' ? undefined : target?.object;
    const range = target?.kind === 'Member' ? target.name : (target ?? first);
    this.addFunction(first, (target && lastNameOf(target)) ?? '', range, doc, owner).isReturned =
      target === undefined;
    this.pushAll(values.slice(1));
  }

  private visitLocal(node: tree.Local): void {
    const { bindings, values } = node;
    const doc = this.docOf(node);
    bindings.forEach((binding, position) => {
      const notes = this.declare(binding.name, binding);
      notes.doc = position === 0 ? doc : undefined;
      notes.commented = doc?.variables[position];
      if (position < values.length || isMultiple(values.at(-1))) notes.sources.push({ values, position });
      if (values.length === 1 && position === 0)
        notes.sources[0] = { values: [withoutLibraryDefault(values[0])], position };
    });
    this.visitValues(values, doc, [bindings[0].name]);
  }

  private visitLoop(node: tree.NumericFor | tree.GenericFor): void {
    const doc = this.docOf(node);
    this.waiting = undefined;
    (node.kind === 'NumericFor' ? [node.binding] : node.bindings).forEach((binding, position) => {
      const notes = this.declare(binding.name, binding);
      notes.loop = { node, position };
      notes.commented = doc?.parameters.get(binding.name.text)?.slot ?? doc?.variables[position];
    });
    this.pending.push(node.body);
    this.pushAll(
      node.kind === 'GenericFor' ? node.values : [node.first, node.limit, ...(node.step ? [node.step] : [])],
    );
  }

  private visitTable(node: tree.TableConstructor): void {
    const values: tree.Expression[] = [];
    for (const field of node.fields) {
      if (field.kind === 'KeyedField') values.push(field.key);
      const doc = field.kind === 'PositionalField' ? undefined : this.docOf(field);
      if (field.kind === 'PositionalField' || field.value.kind !== 'Function') values.push(field.value);
      else if (field.kind === 'NamedField')
        this.addFunction(field.value, field.name.text, field.name, doc, node);
      else this.addFunction(field.value, '', field.value, doc, node);
    }
    this.pushAll(values);
  }

  private visitAssignment(
    node: tree.Assignment | tree.FunctionDeclaration,
    targets: readonly tree.AssignmentTarget[],
    values: readonly tree.Expression[],
  ): void {
    const [first] = targets;
    const doc = this.docOf(node, first.kind === 'Name' ? undefined : first.object);
    if (first.kind === 'Name' && doc?.boundType !== undefined) this.globalClasses.set(first.text, doc);
    this.visitValues(values, doc, targets);
    targets.forEach((target, position) => {
      const source =
        values.length === 1 && position === 0
          ? { values: [withoutSelfDefault(target, values[0])], position }
          : { values, position };
      const local = target.kind === 'Name' ? this.notesOf(target) : undefined;
      if (target.kind === 'Name' && local !== undefined) {
        local.sources.push({ values, position });
        this.noteEscape(values.at(position));
        local.doc ??= position === 0 ? doc : undefined;
        local.isAssignedByClosure ||= local.within !== this.current;
        this.current.assignments.push(target);
      } else if (target.kind === 'Name') {
        if (this.isGlobal(target))
          this.globalStores.push(
            this.storeOf(target, target.text, target, source, position === 0 ? doc : undefined),
          );
      } else {
        const key = target.kind === 'Member' ? target.name : target.key;
        this.addStore(target.object, key, source, position === 0 ? doc : undefined);
        if (target.kind === 'Index') this.pending.push(target.key);
        this.pending.push(target.object);
      }
    });
  }

  private storeOf(
    owner: tree.Expression,
    name: string | undefined,
    key: tree.Word | tree.Expression,
    source: Source,
    doc?: DocBlock,
  ): Store {
    return { owner, name, key, source, doc, within: this.current };
  }

  private addStore(
    owner: tree.Expression,
    key: tree.Word | tree.Expression,
    source: Source,
    doc?: DocBlock,
  ): void {
    const name = key.kind === 'Word' ? key.text : key.kind === 'String' ? key.value : undefined;
    if (name !== undefined && this.isGlobalTable(owner))
      return void this.globalStores.push(this.storeOf(owner, name, key, source, doc));
    this.stores.push(this.storeOf(owner, name, key, source, doc));
    if (name !== undefined) this.storedFields.add(name);
    if (owner.kind === 'Name')
      this.notesOf(owner)?.noteStore(name, source.values[source.position]?.kind === 'Function');
  }

  private visitCall(node: tree.Call | tree.MethodCall): void {
    const values = node.arguments;
    if (values.length === 0) return;
    const [first, second] = values;
    const callee = node.kind === 'Call' && node.callee.kind === 'Name' ? node.callee.text : '';
    const required = callee === 'require' || callee === 'pcall' ? requiredString(node) : undefined;
    if (required !== undefined) return void this.requiredNames.add(required.value);
    if (callee === 'type' || callee === 'assert') this.noteTest(first);
    if (HARMLESS_CALLEES.has(callee)) return;
    if (callee === 'rawset' && values.length === 3)
      return this.addStore(first, second, { values, position: 2 });
    if (callee === 'setmetatable' && node.kind === 'Call' && second !== undefined) {
      this.metatableCalls.push(node);
      const notes = first.kind === 'Name' ? this.notesOf(first) : undefined;
      if (notes !== undefined) notes.getsMetatable = true;
      return;
    }
    const isTableFunction =
      node.kind === 'Call' && node.callee.kind === 'Member' && isName(node.callee.object, 'table');
    if (isTableFunction && lastNameOf(node.callee) === 'insert') {
      const position: tree.IntegerLiteral = { kind: 'Integer', start: first.end, end: first.end, value: 1 };
      this.addStore(first, position, { values, position: values.length - 1 });
    }
    for (const value of isTableFunction ? values.slice(1) : values) {
      this.noteEscape(value);
      if (value.kind === 'Function' && !isTableFunction) this.functionArguments.add(value);
    }
  }

  private noteEscape(node: tree.Expression | undefined): void {
    if (node?.kind === 'Name' || node?.kind === 'Member') this.escapes.push(node);
  }

  private noteOperand(first: tree.Expression, second?: tree.Expression): void {
    const notes = first.kind === 'Name' ? this.notesOf(first) : undefined;
    if (notes !== undefined) notes.isOperand = true;
    if (second !== undefined) this.noteOperand(second);
  }

  private noteTest(condition: tree.Expression): void {
    let node = withoutParentheses(condition);
    // The left operand is noted when the operator is visited.
    while (node.kind === 'Binary' && (node.operator === 'and' || node.operator === 'or'))
      node = withoutParentheses(node.right);
    const notes = node.kind === 'Name' ? this.notesOf(node) : undefined;
    if (notes !== undefined) notes.isTested = true;
    else if (node.kind === 'Name') this.testedGlobals.add(node.text);
    else if (isCall(node) && node.end - node.start <= MAX_TESTED_CALL_LENGTH)
      this.testedCalls.add(this.file.source.text.slice(node.start, node.end));
    const name = fieldNameOf(node);
    if (name !== undefined) this.testedFields.add(name);
  }
}
