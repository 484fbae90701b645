/** The subjects of a function's variables: its locals as they are declared, and what it takes from and hands to other functions. */
import { countBefore } from '../../syntax/reparse.ts';
import type * as tree from '../../syntax/tree.ts';
import type { Variable } from '../../types/resolution.ts';
import { ANY, NIL, type Type } from '../../types/type.ts';
import { isDeclaredOptional, nilOf, orUnknown, trusted, trustedComment } from '../../types/unions.ts';
import type { Term } from '../declarations/declarations.ts';
import type { VariableFacts } from '../declarations/outline.ts';
import { constantType } from '../declarations/terms.ts';
import { evaluateTerm } from '../project-index/evaluation.ts';
import { expand } from '../project-index/named-types.ts';
import { fits } from '../relation/assignable.ts';
import { settled, widened } from '../relation/widening.ts';
import type { Body, Upvalue } from './body.ts';
import { isEvidentType, isEvidentValue } from './evidence.ts';
import { Subject } from './flow.ts';
import { narrowedByAssignment } from './narrowing.ts';

const NONE: readonly never[] = [];

export function factsOf(body: Body, declaration: tree.Name): VariableFacts | undefined {
  return body.fact((outline) => outline.variableFacts(declaration));
}

function typeOfTerm(body: Body, term: Term): Type {
  const type = evaluateTerm(body.index, term, body.path);
  if (type.kind !== 'reference' || type.role !== 'receiver') return type;
  const name = body.index.table(type.path, type.key)?.className;
  return name === undefined
    ? { ...type, role: 'instance' }
    : { kind: 'named', name, arguments: [], path: type.path };
}

/** All that a variable may hold, for where the flow does not tell: in a loop that assigns it, or in a closure. */
function everyValueOf(body: Body, term: Term): Type {
  const type = orUnknown(widened(typeOfTerm(body, term)));
  return type.kind === 'nil' || type.kind === 'boolean' ? ANY : trusted(type);
}

/** `type` is absent if it is given no value. `node` is the expression whose first value it takes. */
export function declareVariable(
  body: Body,
  name: tree.Name,
  facts: VariableFacts | undefined,
  type: Type | undefined,
  node?: tree.Expression,
): Subject | undefined {
  const variable = body.variableOf(name);
  if (variable === undefined || facts === undefined) return undefined;
  const { declared, table, everyValue, isAssignedByClosure } = facts;
  const subject = new Subject(undefined, name.text, isAssignedByClosure);
  body.subjects.set(variable, subject);
  subject.declared = declared;
  const isFixed = everyValue === undefined;
  const isParameter =
    declared !== undefined &&
    type === undefined &&
    declared.name !== '' &&
    variable.visibleFrom <= (variable.block?.start ?? 0);
  if (declared !== undefined) {
    const own = expand(body.index, declared.type);
    const isConverted = everyValue !== undefined && declared.origin === 'comment' && declared.name !== '';
    subject.base = isConverted ? everyValueOf(body, everyValue) : own;
    subject.isEvident =
      declared.origin === 'annotation' ||
      (isFixed && !declared.isLoose && !declared.isIndirect && isEvidentType(body, declared.type));
    subject.isNeverTested = isParameter && subject.isEvident && !facts.isTested;
    if (isAssignedByClosure) subject.base = trustedComment(subject.base);
    else if (type !== undefined)
      body.flow.set(subject, type === ANY ? own : narrowedByAssignment(body.index, own, type));
    else body.flow.set(subject, own);
  } else if (table !== undefined) {
    subject.base = typeOfTerm(body, table);
    subject.isClassTable =
      subject.base.kind === 'named' &&
      table.kind === 'named' &&
      name.text !== 'self' &&
      body.notes.parent === undefined;
    subject.isEvident =
      isFixed &&
      (node === undefined || node.kind === 'Table' || name.text === 'self' || body.evident.has(node));
    // A parameter that is made an instance further down is not one yet.
    if (node === undefined && name.text !== 'self' && table.kind !== 'module')
      body.flow.set(subject, type ?? ANY);
  } else if (everyValue === undefined) {
    subject.base = settled(type ?? NIL);
    subject.isEvident = node !== undefined && isEvidentValue(body, node);
    // What the code knows of the arguments may tell it that there is a result.
    const isBlind =
      node?.kind === 'Call' && node.arguments.every((argument) => constantType(argument) !== undefined);
    const callee = isBlind ? body.subjectOf(node.callee)?.type : undefined;
    subject.isNeverTested =
      subject.isEvident &&
      !facts.isTested &&
      callee?.kind === 'signature' &&
      callee.definition?.path === body.path;
    // It is never set, which the lints report.
    if (type === undefined) subject.base = ANY;
  } else {
    subject.base = everyValueOf(body, everyValue);
    if (!isAssignedByClosure) body.flow.set(subject, settled(type ?? NIL));
  }
  body.types?.set(
    name,
    declared === undefined
      ? type === undefined
        ? subject.base
        : subject.type
      : expand(body.index, declared.type),
  );
  return subject;
}

/** After an assignment. `isHeld` if the variable must keep to its declared type. */
export function giveValue(
  body: Body,
  subject: Subject,
  facts: VariableFacts | undefined,
  type: Type,
  isHeld: boolean,
): void {
  const declared = subject.declared && expand(body.index, subject.declared.type);
  subject.implications = undefined;
  let narrowed: Type | undefined = settled(type);
  if (facts?.table !== undefined) narrowed = type.kind === 'nil' ? type : undefined;
  else if (
    declared !== undefined &&
    (isHeld || (type !== ANY && type.kind !== 'nil' && fits(body.index, type, declared)))
  )
    narrowed = narrowedByAssignment(body.index, declared, type);
  // A call may assign a volatile variable again at any time.
  body.flow.assign(subject, subject.isVolatile && declared === undefined ? undefined : narrowed);
}

/** Drops what a stretch of code could change, which makes one pass over it hold for every round. */
export function forgetAssigned(body: Body, { start, end }: tree.Span): void {
  const { assignments } = body.notes;
  body.flow.forgetEmptied();
  for (
    let at = countBefore(assignments, start);
    at < assignments.length && assignments[at].start < end;
    at++
  ) {
    const subject = body.subjectOf(assignments[at]);
    // A variable that is present when a loop starts is trusted inside it.
    if (subject !== undefined)
      body.flow.assign(
        subject,
        isDeclaredOptional(subject.type) ? trustedComment(subject.base) : trusted(subject.base),
      );
  }
}

function narrowedFieldsOf(subject: Subject, path: readonly string[]): Upvalue['narrowedFields'] {
  if (subject.narrowedChildren === undefined) return NONE;
  return [...subject.narrowedChildren].flatMap((child): Upvalue['narrowedFields'] => {
    const childPath = [...path, child.name];
    const own =
      child.narrowed === undefined
        ? []
        : [[childPath, nilOf(child.narrowed) === undefined ? child.narrowed : trusted(child.base)] as const];
    return [...own, ...narrowedFieldsOf(child, childPath)];
  });
}

function isAssignedLater(body: Body, variable: Variable, offset: number): boolean {
  const { assignments } = body.notes;
  for (
    let at = assignments.length - 1;
    at >= 0 && (assignments[at].start >= offset || body.hasBreak !== undefined);
    at--
  ) {
    if (body.variableOf(assignments[at]) === variable) return true;
  }
  return false;
}

/** What a closure knows of the variables that it uses. Of one that may change after it is made, that is only what always holds. */
export function captureUpvalues(body: Body, node: tree.FunctionBody, statementStart: number): Upvalue[] {
  const upvalues: Upvalue[] = [];
  for (const variable of body.fact(({ file }) =>
    file.resolution.scopeOf(node).upvalues.flatMap(({ declaration }) => declaration ?? []),
  )) {
    const known = body.variableOf(variable);
    const subject = known && body.subjects.get(known);
    if (known === undefined || subject === undefined) continue;
    const { name, declared, isEvident, isNeverTested, isClassTable } = subject;
    const isVolatile =
      subject.isVolatile || (known.isReassigned && isAssignedLater(body, known, statementStart));
    const type = isVolatile ? trustedComment(subject.base) : subject.type;
    upvalues.push({
      name,
      type,
      declared,
      isVolatile,
      isEvident,
      isNeverTested,
      isClassTable,
      narrowedFields: isVolatile ? [] : narrowedFieldsOf(subject, []),
    });
  }
  return upvalues;
}

export function declareUpvalues(body: Body): void {
  const { node } = body.notes;
  if (node === undefined) return;
  const variables = body.file.outline.file.resolution.scopeOf(node).upvalues;
  for (const upvalue of body.inputs.upvalues) {
    const variable = variables.find(({ name }) => name === upvalue.name);
    if (variable === undefined) continue;
    const subject = new Subject(undefined, upvalue.name, upvalue.isVolatile);
    subject.base = upvalue.type;
    subject.declared = upvalue.declared;
    subject.isEvident = upvalue.isEvident;
    subject.isNeverTested = upvalue.isNeverTested;
    subject.isClassTable = upvalue.isClassTable;
    body.subjects.set(variable, subject);
    for (const [path, narrowed] of upvalue.narrowedFields)
      body.flow.set(
        path.reduce((owner, field) => owner.child(field), subject),
        narrowed,
      );
  }
}
