/** What inference must know of a file before it gets there: assignments, tests and requires. */
import type * as tree from '../../syntax/tree.ts';
import type { Variable } from '../../types/resolution.ts';
import type { ParsedFile } from '../finding.ts';

type Node = tree.Expression | tree.Statement | tree.Block;

export interface Survey {
  readonly requiredNames: Set<string>;
  /** Every assignment target, in the order of the text. */
  readonly targets: tree.AssignmentTarget[];
  /** The string literals that hold `--`, in the order of the text. */
  readonly dashedStrings: tree.Span[];
  readonly assignedByClosures: Set<Variable>;
  readonly globalAssignments: Map<string, number>;
  readonly assignedFields: Set<string>;
  /** Those of them that may belong to another module, since the table is not plainly made here. */
  readonly patchedFields: Set<string>;
  /** How often functions, which may run at any time, assign to a field of each name. */
  readonly lateAssignments: Map<string, number>;
  /** Compared with nil, used as a condition or given to `type`. */
  readonly testedVariables: Set<Variable>;
  readonly testedFields: Set<string>;
}

/** The module that `require "name"` loads. A local `require` is nearly always a copy of the global. */
export function requiredName({ callee, arguments: [first] }: tree.Call): string | undefined {
  const isRequire = callee.kind === 'Name' && callee.text === 'require';
  return isRequire && first?.kind === 'String' ? first.value : undefined;
}

export function fieldNameOf(node: tree.Expression): string | undefined {
  if (node.kind === 'Member') return node.name.text;
  return node.kind === 'Index' && node.key.kind === 'String' ? node.key.value : undefined;
}

function count(counts: Map<string, number>, name: string): void {
  counts.set(name, (counts.get(name) ?? 0) + 1);
}

/** Keeps its own stack, since chains such as `a + b + c` have no limit. */
class Surveyor {
  readonly survey: Survey = {
    requiredNames: new Set(),
    targets: [],
    dashedStrings: [],
    assignedByClosures: new Set(),
    globalAssignments: new Map(),
    assignedFields: new Set(),
    patchedFields: new Set(),
    lateAssignments: new Map(),
    testedVariables: new Set(),
    testedFields: new Set(),
  };
  private readonly pending: Node[] = [];
  private readonly functions: tree.FunctionBody[] = [];
  private readonly ownTables = new Set<Variable | undefined>();
  private current: tree.FunctionBody | undefined;

  constructor(private readonly file: ParsedFile) {}

  run(): Survey {
    this.pending.push(this.file.chunk.body);
    for (;;) {
      for (let node = this.pending.pop(); node !== undefined; node = this.pending.pop()) this.visit(node);
      this.current = this.functions.pop();
      if (this.current === undefined) break;
      this.pending.push(this.current.body);
    }
    this.survey.targets.sort((left, right) => left.start - right.start);
    this.survey.dashedStrings.sort((left, right) => left.start - right.start);
    for (const target of this.survey.targets) this.notePatch(target);
    return this.survey;
  }

  private noteOwnTables({ bindings, values }: tree.Local): void {
    bindings.forEach(({ name }, index) => {
      const variable = this.file.resolution.variableOf(name);
      if (values.at(index)?.kind === 'Table' && variable?.isReassigned === false)
        this.ownTables.add(variable);
    });
  }

  private notePatch(target: tree.AssignmentTarget): void {
    const field = fieldNameOf(target);
    if (field === undefined || target.kind === 'Name') return;
    const owner = target.object.kind === 'Name' ? this.file.resolution.variableOf(target.object) : undefined;
    if (!this.ownTables.has(owner)) this.survey.patchedFields.add(field);
  }

  private add(node: Node | undefined): void {
    if (node !== undefined && node.kind !== 'Name') this.pending.push(node);
  }

  private addAll(nodes: readonly Node[]): void {
    for (const node of nodes) this.add(node);
  }

  private addTest(node: tree.Expression): void {
    const variable = node.kind === 'Name' ? this.file.resolution.variableOf(node) : undefined;
    if (variable !== undefined) this.survey.testedVariables.add(variable);
    const field = fieldNameOf(node);
    if (field !== undefined) this.survey.testedFields.add(field);
    if (
      node.kind === 'Binary' &&
      node.right.kind !== 'Binary' &&
      (node.operator === 'and' || node.operator === 'or')
    ) {
      this.addTest(node.right);
    }
  }

  private addCondition(node: tree.Expression): void {
    this.addTest(node);
    this.add(node);
  }

  private addTarget(target: tree.AssignmentTarget): void {
    const { survey, current } = this;
    survey.targets.push(target);
    this.add(target);
    const field = fieldNameOf(target);
    if (field !== undefined) survey.assignedFields.add(field);
    if (field !== undefined && current !== undefined) count(survey.lateAssignments, field);
    if (target.kind !== 'Name') return;
    const variable = this.file.resolution.variableOf(target);
    if (variable === undefined) count(survey.globalAssignments, target.text);
    else if ((variable.declaration?.start ?? 0) < (current?.start ?? 0))
      survey.assignedByClosures.add(variable);
  }

  private visitCall(node: tree.Call): void {
    const name = requiredName(node);
    if (name !== undefined) this.survey.requiredNames.add(name);
    const { callee, arguments: values } = node;
    if (callee.kind === 'Name' && callee.text === 'type' && values.length > 0) this.addTest(values[0]);
    this.add(callee);
    this.addAll(values);
  }

  private visit(node: Node): void {
    if (node.kind === 'Local') this.noteOwnTables(node);
    switch (node.kind) {
      case 'Block':
        return this.addAll(node.statements);
      case 'String':
        if (this.file.source.text.slice(node.start, node.end).includes('--'))
          this.survey.dashedStrings.push(node);
        return;
      case 'Function':
        this.functions.push(node);
        return;
      case 'Table':
        for (const field of node.fields) {
          if (field.kind === 'KeyedField') this.add(field.key);
          this.add(field.value);
        }
        return;
      case 'Binary': {
        const { operator, left, right } = node;
        if (operator === 'and' || operator === 'or' || right.kind === 'Nil') this.addTest(left);
        if (left.kind === 'Nil') this.addTest(right);
        this.add(left);
        return this.add(right);
      }
      case 'Unary':
        return node.operator === 'not' ? this.addCondition(node.operand) : this.add(node.operand);
      case 'Cast':
        return this.add(node.operand);
      case 'Member':
        return this.add(node.object);
      case 'Index':
        this.add(node.object);
        return this.add(node.key);
      case 'Call':
        return this.visitCall(node);
      case 'MethodCall':
        this.add(node.object);
        return this.addAll(node.arguments);
      case 'Parenthesized':
        return this.add(node.inner);
      case 'Local':
      case 'Return':
        return this.addAll(node.values);
      case 'FunctionDeclaration':
        this.addTarget(node.target);
        return this.add(node.definition);
      case 'LocalFunction':
      case 'Defer':
        return this.add(node.definition);
      case 'Assignment':
        for (const target of node.targets) this.addTarget(target);
        return this.addAll(node.values);
      case 'CallStatement':
        return this.add(node.call);
      case 'Do':
        return this.add(node.body);
      case 'While':
      case 'Repeat':
        this.addCondition(node.condition);
        return this.add(node.body);
      case 'If':
        for (const { condition, body } of node.clauses) {
          this.addCondition(condition);
          this.add(body);
        }
        return this.add(node.otherwise);
      case 'NumericFor':
        this.add(node.step);
        return this.addAll([node.first, node.limit, node.body]);
      case 'GenericFor':
        this.addAll(node.values);
        return this.add(node.body);
      case 'InvalidStatement':
        return this.addAll(node.expressions);
    }
  }
}

const surveys = new WeakMap<tree.Chunk, Survey>();

export function surveyOf(file: ParsedFile): Survey {
  const survey = surveys.get(file.chunk) ?? new Surveyor(file).run();
  surveys.set(file.chunk, survey);
  return survey;
}

/** Every name for which `infer` may ask `Modules`, each once. */
export function requiredNames(file: ParsedFile): string[] {
  return [...surveyOf(file).requiredNames].sort();
}

export function targetsWithin({ targets }: Survey, span: tree.Span): tree.AssignmentTarget[] {
  const firstFrom = (offset: number): number => {
    let low = 0;
    for (let high = targets.length; low < high;) {
      const middle = (low + high) >> 1;
      if (targets[middle].start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return targets.slice(firstFrom(span.start), firstFrom(span.end));
}
